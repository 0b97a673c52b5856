#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "io/deck/key.hpp"
#include "io/deck/limits.hpp"
#include "io/deck/stages.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"

namespace volute::deck {
namespace {

constexpr std::size_t max_suggestions = 3;

/// Where a key of this name does belong, for one that is indented wrongly or written with dots.
std::vector<std::string> paths_with_name(const std::string& name) {
  static const auto by_name = [] {
    std::multimap<std::string, std::string> all;
    for_each_key([&](const std::string& path, const Key& key) {
      all.emplace(key.name, path);
      if (path != key.name) all.emplace(path, path);
    });
    return all;
  }();
  std::vector<std::string> paths;
  for (auto [entry, end] = by_name.equal_range(name); entry != end; ++entry) paths.push_back(entry->second);
  // Of many, the nearest the top are the likeliest.
  const auto depth = [](const std::string& path) { return std::count(path.begin(), path.end(), '.'); };
  std::stable_sort(paths.begin(), paths.end(), [&](const auto& a, const auto& b) { return depth(a) < depth(b); });
  const bool many = paths.size() > max_suggestions;
  while (many && depth(paths.back()) > depth(paths.front())) paths.pop_back();
  return paths;
}

bool is_blank(const Node& node) {
  if (node.kind != Node::Kind::scalar) return node.children.empty();
  return text::is_quantity(node.text) && node.text.find_first_of("123456789") == std::string::npos;
}

/// Walks the declaration and the YAML tree together.
class KeyReader {
 public:
  KeyReader(const std::filesystem::path& folder, Findings& findings) : folder_(folder), findings_(findings) {}

  void read_map(const Keys& keys, const Node& map, const std::string& path) {
    if (map.kind == Node::Kind::scalar && keys.front().is_shorthand) {
      Node value = map;
      value.name = keys.front().name;
      return read_map(keys, {Node::Kind::map, map.origin, map.name, {}, {value}}, path);
    }
    if (map.kind != Node::Kind::map) return refuse(map, path, expected_map(keys));
    check_duplicates(map, path);
    for (const auto& entry : map.children) {
      const auto declares = [&](const Key& key) { return key.name == entry.name; };
      if (std::none_of(keys.begin(), keys.end(), declares)) report_unknown(entry, keys, map, path);
    }
    const std::string overridden = overridden_key(keys, map, path);
    for (const auto& key : keys) {
      const Node* node = key.name == overridden ? nullptr : map.find(key.name);
      const std::string key_path = child_path(path, key.name);
      if (!key.applies()) {
        // A bad first key, such as a role, law or quantity, says nothing of which others belong.
        if (node != nullptr && (keys.front().condition || findings_.valid(child_path(path, keys.front().name))))
          findings_.error(key_path, node->origin, "is only for use " + key.condition_words + ". Remove this key.");
      } else if (node == nullptr || (key.may_be_blank && is_blank(*node))) {
        read_absent(key, key_path);
      } else {
        findings_.note(key_path, node->origin);
        read(key, *node, key_path);
      }
    }
  }

 private:
  void refuse(const Node& node, const std::string& path, const std::string& expected) {
    findings_.error(path, node.origin, fmt::format("found {}; expected {}.", node.describe(), expected));
  }

  void read(const Key& key, const Node& node, const std::string& path) {
    std::visit(Overloaded{[&](const Section& section) { read_map(section.keys(), node, path); },
                          [&](const List& list) { read_list(key, list, node, path); },
                          [&](const Named& named) { read_named(key, named, node, path); },
                          [&](const auto&) { read_value(key, node, path, folder_, findings_); }},
               key.target);
  }

  void read_absent(const Key& key, const std::string& path) {
    if (key.required()) {
      findings_.missing(path, "is missing; expected " + key.expected() + ".");
    } else if (key.default_value) {
      read(key, {Node::Kind::scalar, {}, {}, *key.default_value, {}}, path);
    } else if (!key.absence && std::holds_alternative<Section>(key.target)) {
      read(key, {Node::Kind::map, {}, {}, {}, {}}, path);
    }
  }

  void read_list(const Key& key, const List& list, const Node& node, const std::string& path) {
    if (node.kind != Node::Kind::list) return refuse(node, path, key.expected());
    if (node.children.size() > max_entries) return refuse(node, path, fmt::format("at most {} entries", max_entries));
    for (std::size_t i = 0; i < node.children.size(); ++i) {
      const std::string entry_path = child_path(path, std::to_string(i));
      findings_.note(entry_path, node.children[i].origin);
      read_map(list.entry(i), node.children[i], entry_path);
    }
  }

  void read_named(const Key& key, const Named& named, const Node& node, const std::string& path) {
    if (node.kind != Node::Kind::map) return refuse(node, path, key.expected());
    check_duplicates(node, path);
    for (const auto& entry : node.children) {
      const std::string entry_path = child_path(path, entry.name);
      if (entry.kind == Node::Kind::null || findings_.given(entry_path)) continue;
      findings_.note(entry_path, entry.origin);
      read_map(named.entry(entry.name), entry, entry_path);
    }
  }

  void check_duplicates(const Node& map, const std::string& path) {
    std::map<std::string_view, Origin> seen;
    for (const auto& entry : map.children) {
      const auto [first, is_new] = seen.emplace(entry.name, entry.origin);
      if (is_new) continue;
      const std::string key_path = child_path(path, entry.name);
      const std::string where = first->second.source == 0 ? fmt::format(", first on line {}", first->second.line) : "";
      findings_.error(key_path, entry.origin, "is given twice" + where + ". Keep one.");
      findings_.suppress(key_path);
    }
  }

  void report_unknown(const Node& entry, const Keys& keys, const Node& map, const std::string& path) {
    const auto names = names_of(keys);
    const auto elsewhere = paths_with_name(entry.name);
    const auto guess = text::nearest(entry.name, names);
    std::string advice = "The keys here are " + text::join(names, "and") + ".";
    // A key that exists elsewhere is more likely misplaced than a slip for one that is already here.
    if (guess && entry.name.find('.') == std::string::npos && (elsewhere.empty() || map.find(*guess) == nullptr)) {
      advice = fmt::format("Did you mean \"{}\"?", *guess);
      if (map.find(*guess) == nullptr) findings_.suppress(child_path(path, *guess));
    } else if (!elsewhere.empty() && elsewhere.size() <= max_suggestions) {
      advice = fmt::format("Did you mean {}? Each part of that name is a level of indentation. {}",
                           text::join(elsewhere, "or"), advice);
      for (const auto& meant : elsewhere) {
        if (!findings_.given(meant)) findings_.suppress(meant);
      }
    } else if (entry.kind == Node::Kind::null && text::is_quantity(entry.name)) {
      advice = "If this is the rest of a number, write it with a decimal point, not a comma.";
    }
    findings_.error(child_path(path, entry.name), entry.origin, "unknown key. " + advice);
  }

  /// Of two keys that exclude each other, the one that a later --set replaced.
  std::string overridden_key(const Keys& keys, const Node& map, const std::string& path) {
    for (const auto& key : keys) {
      const Node* own = key.excludes.empty() ? nullptr : map.find(key.name);
      const Node* other = own == nullptr ? nullptr : map.find(key.excludes);
      if (other == nullptr) continue;
      if (own->origin.source != other->origin.source) {
        return own->origin.source > other->origin.source ? key.excludes : key.name;
      }
      findings_.error(child_path(path, key.name), own->origin,
                      "is given together with " + key.excludes + ". Keep one.");
    }
    return {};
  }

  const std::filesystem::path& folder_;
  Findings& findings_;
};

}  // namespace

void read_keys(const Node& root, const std::filesystem::path& folder, Deck& deck, Findings& findings) {
  KeyReader(folder, findings).read_map(declare_keys(deck), root, "");
}

}  // namespace volute::deck
