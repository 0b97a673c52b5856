#include "io/deck/node.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <sstream>
#include <utility>

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include "io/deck/limits.hpp"
#include "io/files/errors.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"
#include "io/text/table_rows.hpp"

namespace volute::deck {
namespace {

constexpr std::size_t max_list_entries = text::max_table_rows + 1;  ///< A source may gain a row at t = 0

/// What copying a node costs, in values; a long text counts as several.
std::size_t weight(const Node& node) {
  std::size_t sum = 1 + (node.name.size() + node.text.size()) / sizeof(Node);
  for (const auto& child : node.children) sum += weight(child);
  return sum;
}

/// For the escapes \_ and \N, yaml-cpp writes one byte of Latin-1 among the UTF-8.
std::string with_escapes_in_utf8(const std::string& scalar) {
  if (scalar.find_first_of("\xa0\x85") == std::string::npos) return text::as_utf8(scalar);
  std::string mended;
  int awaited = 0;  // Bytes that continue a character
  for (const char c : scalar) {
    const auto byte = static_cast<unsigned char>(c);
    if (awaited == 0 && (byte == 0xa0 || byte == 0x85)) mended += '\xc2';
    awaited = byte >= 0xf0 ? 3 : byte >= 0xe0 ? 2 : byte >= 0xc0 ? 1 : std::max(awaited - 1, 0);
    mended += c;
  }
  return text::as_utf8(mended) == mended ? mended : text::as_utf8(scalar);
}

/// Builds the tree from the parser's events. yaml-cpp's own tree shares aliased nodes, and knows no merge keys.
class Builder : public YAML::EventHandler {
 public:
  Builder(const std::string& label, int source) : label_(label), source_(source) {}

  Node take() { return std::exchange(root_, {}); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { add(make(Node::Kind::null, mark), anchor); }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    Node node = make(Node::Kind::scalar, mark);
    node.text = with_escapes_in_utf8(value);
    add(std::move(node), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto target = anchors_.find(anchor);
    if (target == anchors_.end()) fail(origin(mark), "this alias is inside the value that it refers to");
    copied_ += weight(target->second);
    if (copied_ > max_alias_values) {
      fail(origin(mark), fmt::format("aliases expand to more than the limit of {} values", max_alias_values));
    }
    add(target->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(make(Node::Kind::list, mark), anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(make(Node::Kind::map, mark), anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor;
    std::optional<Node> key;   ///< Waiting for its value
    std::vector<Node> merged;  ///< The maps given to "<<"
  };

  [[nodiscard]] Origin origin(const YAML::Mark& mark) const { return {source_, mark.line + 1}; }

  [[noreturn]] void fail(Origin at, const std::string& message) const {
    throw InputError(fmt::format("{}: {}.", at.in(label_), message));
  }

  Node make(Node::Kind kind, const YAML::Mark& mark) {
    if (++made_ > max_values) fail(origin(mark), fmt::format("there are more than the limit of {} values", max_values));
    return {kind, origin(mark), {}, {}, {}};
  }

  void open(Node node, YAML::anchor_t anchor) {
    if (open_.size() == max_nesting) fail(node.origin, fmt::format("nesting is beyond the limit of {}", max_nesting));
    open_.push_back({std::move(node), anchor, {}, {}});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    if (!done.merged.empty()) merge(done.merged, done.node);
    add(std::move(done.node), done.anchor);
  }

  /// A map's own keys win over merged ones, and an earlier merged map over a later.
  void merge(std::vector<Node>& maps, Node& into) const {
    std::set<std::string> taken;
    for (const auto& child : into.children) taken.insert(child.name);
    for (auto& map : maps) {
      if (map.kind != Node::Kind::map) fail(map.origin, "found " + map.describe() + " for <<; expected a map");
      const std::size_t first = into.children.size();
      for (auto& child : map.children) {
        if (taken.count(child.name) == 0) into.children.push_back(std::move(child));
      }
      for (std::size_t i = first; i < into.children.size(); ++i) taken.insert(into.children[i].name);
    }
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
    if (open_.empty()) {
      root_ = std::move(node);
      return;
    }
    Open& parent = open_.back();
    const bool in_map = parent.node.kind == Node::Kind::map;
    const std::size_t limit = in_map ? max_entries : max_list_entries;
    if (parent.node.children.size() == limit) fail(node.origin, fmt::format("there are more than {} entries", limit));
    if (!in_map) {
      parent.node.children.push_back(std::move(node));
    } else if (!parent.key) {
      if (node.kind != Node::Kind::scalar)
        fail(node.origin, "found " + node.describe() + " for a key; expected a name");
      parent.key = std::move(node);
    } else {
      add_entry(parent, std::move(node));
    }
  }

  static void add_entry(Open& map, Node value) {
    value.name = std::move(map.key->text);
    value.origin = map.key->origin;
    map.key.reset();
    if (value.name != "<<") {
      map.node.children.push_back(std::move(value));
    } else if (value.kind == Node::Kind::list) {
      std::move(value.children.begin(), value.children.end(), std::back_inserter(map.merged));
    } else {
      map.merged.push_back(std::move(value));
    }
  }

  const std::string& label_;
  int source_;
  Node root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t made_{}, copied_{};
};

/// yaml-cpp takes seconds for a million rows, and scans a whole bracketed value before its first event. So this looks
/// for what is beyond a limit beforehand. It counts signs in comments and quotes too, which cannot matter at such
/// sizes.
void check_size(std::string_view yaml, const std::string& label, int source) {
  constexpr std::size_t most_strays = 10'000;  // Brackets, or entries too deep in them, that are left to the parser
  struct Level {
    bool is_map{};
    std::size_t entries{};
  };
  std::vector<Level> brackets;
  std::map<std::size_t, Level> dashes;  // Lists of lines, by their indentation
  std::size_t values = 0, too_deep = 0;
  int line = 0;
  const auto require = [&](bool holds, const char* what, std::size_t limit) {
    if (!holds)
      throw InputError(fmt::format("{}: {} beyond the limit of {}.", Origin{source, line}.in(label), what, limit));
  };
  const auto count = [&](Level& level) {
    require(++level.entries <= max_list_entries, "a list's entries are", text::max_table_rows);
    require(!level.is_map || level.entries <= max_entries, "a map's entries are", max_entries);
    require(++values <= max_values, "the values are", max_values);
  };
  for (std::size_t start = 0; start < yaml.size();) {
    const std::string_view row = yaml.substr(start, yaml.find('\n', start) - start);
    start += row.size() + 1;
    ++line;
    const std::size_t indent = row.find_first_not_of(' ');
    if (indent == std::string_view::npos || row[indent] == '#') continue;
    const bool dashed = row[indent] == '-';
    dashes.erase(dashes.lower_bound(dashed ? indent + 1 : indent), dashes.end());
    if (dashed) count(dashes[indent]);
    for (const char c : row) {
      if (c == '[' || c == '{') {
        brackets.push_back({c == '{'});
      } else if (c == ',' && !brackets.empty()) {
        count(brackets.back());
      } else {
        if ((c == ']' || c == '}') && !brackets.empty()) brackets.pop_back();
        continue;
      }
      require(brackets.size() <= max_nesting || ++too_deep <= most_strays, "nesting is", max_nesting);
    }
  }
}

std::string syntax_message(const YAML::Exception& error, const std::string& yaml, const std::string& label,
                           int source) {
  std::istringstream lines(yaml);
  std::string found;
  int number = 0;
  for (std::string line; number <= error.mark.line && std::getline(lines, line); ++number) found = line;
  const char* advice = "Check the indentation, brackets and quotes up to here; quote a text that has \": \".";
  if (yaml.find("\u00a0") != std::string::npos) advice = "The text has no-break spaces: retype them as plain ones.";
  if (found.find('\t') < found.find_first_not_of(" \t")) advice = "Indent with spaces, not tabs.";
  return fmt::format("{}: not valid YAML at {}: {}. {}", Origin{source, std::max(number, 1)}.in(label),
                     text::in_quotes(text::trim(found)), text::excerpt(text::as_utf8(error.msg)), advice);
}

}  // namespace

std::string Origin::in(const std::string& label) const {
  return source == 0 && line > 0 ? fmt::format("{}:{}", label, line) : label;
}

std::string child_path(const std::string& parent, const std::string& name) {
  return parent.empty() ? name : parent + "." + name;
}

std::string parent_path(const std::string& key) {
  const auto dot = key.rfind('.');
  return dot == std::string::npos ? "" : key.substr(0, dot);
}

const Node* Node::find(std::string_view key) const {
  const auto child = std::find_if(children.begin(), children.end(), [&](const Node& n) { return n.name == key; });
  return child == children.end() || child->kind == Kind::null ? nullptr : &*child;
}

std::string Node::describe() const {
  if (kind == Kind::scalar) return text::in_quotes(text);
  if (kind == Kind::list) return children.empty() ? "an empty list" : fmt::format("a list of {}", children.size());
  return kind == Kind::map ? "a map" : "nothing";
}

Node parse_yaml(const std::string& yaml, const std::string& label, int source) {
  check_size(yaml, label, source);
  // With a final line end, yaml-cpp would accept a quote that is never closed.
  std::istringstream stream(yaml.substr(0, yaml.find_last_not_of(" \t\n") + 1));
  try {
    YAML::Parser parser(stream);
    Builder builder(label, source);
    parser.HandleNextDocument(builder);
    Node root = builder.take();
    // One closing "---" is harmless. The parser never gets past some stray characters, so this is no loop.
    parser.HandleNextDocument(builder);
    const Node second = builder.take();
    if (second.kind != Node::Kind::null || parser) {
      throw InputError(Origin{source, std::max(second.origin.line, 1)}.in(label) +
                       ": found more after the end of the YAML document. Remove it, or indent it like the rest.");
    }
    return root;
  } catch (const YAML::Exception& error) {
    throw InputError(syntax_message(error, yaml, label, source));
  }
}

}  // namespace volute::deck
