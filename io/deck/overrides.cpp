#include <algorithm>

#include <fmt/format.h>

#include "io/deck/limits.hpp"
#include "io/deck/node.hpp"
#include "io/files/errors.hpp"
#include "io/text/decode.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace volute::deck {
namespace {

struct Assignment {
  std::string label;
  std::vector<std::string> parts;
  Node value;

  /// Changes `node`, which the first `depth` parts name, only once the rest of the path has proved good.
  void apply(Node& node, std::size_t depth, const std::string& path) {
    if (depth == parts.size()) {
      value.name = node.name;
      node = std::move(value);
      return;
    }
    const std::string& part = parts[depth];
    const auto index = text::number_in<std::size_t>(part);
    const bool created = node.kind == Node::Kind::null;
    const bool is_list = node.kind == Node::Kind::list || (created && index);
    auto& children = node.children;
    if (node.kind == Node::Kind::scalar) {
      throw InputError(fmt::format("{}: {} is {}, and has no {} inside. Set {} as a whole.", label, path,
                                   node.describe(), text::in_quotes(part), path));
    }
    if (is_list && (!index || *index > children.size())) {
      throw InputError(
          fmt::format("{}: found {} for an entry of the list {}; expected an index from 0, up to {} for "
                      "a new entry.",
                      label, text::in_quotes(part), path, children.size()));
    }
    const auto child =
        is_list ? children.begin() + static_cast<std::ptrdiff_t>(*index)
                : std::find_if(children.begin(), children.end(), [&](const Node& entry) { return entry.name == part; });
    if (child != children.end()) return apply(*child, depth + 1, child_path(path, part));

    Node added{Node::Kind::null, value.origin, is_list ? "" : part, {}, {}};
    apply(added, depth + 1, child_path(path, part));
    children.push_back(std::move(added));
    if (created) node.kind = is_list ? Node::Kind::list : Node::Kind::map;
  }
};

}  // namespace

std::vector<std::string> split_path(std::string path) {
  text::replace_all(path, "[", ".");  // defects[0].from is defects.0.from
  text::replace_all(path, "]", "");
  std::vector<std::string> parts(1);
  for (const char c : path) {
    if (c == '.') {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::string override_label(const std::string& assignment) {
  return "--set " + text::excerpt(text::as_utf8(assignment));
}

void apply_override(Node& root, const std::string& assignment, int source) {
  const std::string label = override_label(assignment);
  const std::string utf8 = text::as_utf8(assignment);
  const auto equals = utf8.find('=');
  auto parts = split_path(std::string(text::trim(utf8.substr(0, equals))));
  if (equals == std::string::npos || parts.size() > max_nesting || std::count(parts.begin(), parts.end(), "") > 0) {
    throw InputError(label + ": expected KEY=VALUE with a dotted key, such as magnet.turns=50.");
  }
  Node value = parse_yaml(utf8.substr(equals + 1), label, source);
  value.origin = {source, 1};
  Assignment{label, std::move(parts), std::move(value)}.apply(root, 0, "");
}

}  // namespace volute::deck
