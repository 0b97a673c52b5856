#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace volute::deck {

/// Where a value was given. Source 0 is the deck, and source n the n-th --set.
struct Origin {
  int source{}, line{};

  /// "file:line" in the deck, and otherwise the source's label alone.
  [[nodiscard]] std::string in(const std::string& label) const;
};

/// YAML with its aliases and merges expanded, so that no two places share a value. A map keeps duplicate keys.
struct Node {
  enum class Kind { null, scalar, list, map };

  Kind kind{};
  Origin origin;     ///< In a map, that of its key
  std::string name;  ///< Its key, in a map
  std::string text;  ///< Of a scalar
  std::vector<Node> children;

  /// A map's entry. One with no value counts as not given.
  [[nodiscard]] const Node* find(std::string_view key) const;

  /// What a message says was found.
  [[nodiscard]] std::string describe() const;
};

/// "parent.name", or the name alone at the top.
std::string child_path(const std::string& parent, const std::string& name);

/// "a.b" for "a.b.c", and "" for "a".
std::string parent_path(const std::string& key);

/// The parts of a dotted key.
std::vector<std::string> split_path(std::string path);

/// Parses one YAML document. Throws InputError, starting with `label`, for bad syntax or a limit exceeded.
Node parse_yaml(const std::string& yaml, const std::string& label, int source);

/// Applies one "KEY=VALUE" to a deck's tree. Throws InputError and leaves the tree alone if it cannot.
void apply_override(Node& root, const std::string& assignment, int source);

/// "--set KEY=VALUE", to start a message.
std::string override_label(const std::string& assignment);

}  // namespace volute::deck
