#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/deck/node.hpp"

namespace volute::fiqus {

/// What became of a key that the deck does not hold exactly.
struct Note {
  enum class Outcome { approximated, dropped };

  Outcome outcome{};
  std::string reason;
  std::string parent, name;
};

/// A FiQuS file, and what became of its keys.
struct Input {
  std::filesystem::path file;
  deck::Node root;
  std::vector<std::filesystem::path> tables;  ///< The files that it names
  std::set<const deck::Node*> used;
  std::map<const deck::Node*, Note> noted;
  std::vector<Note> defaults;  ///< On absent keys, whose defaults the deck does not hold exactly

  /// A note for each key with a value, unless it was used as it stands, and the `defaults`. Approximations come first.
  [[nodiscard]] std::vector<Note> all_notes() const;
};

/// A place in the input, which may be empty. Reading its value counts it as used. Faults throw InputError.
class Entry {
 public:
  explicit Entry(Input& input) : input_(&input), node_(&input.root) {}

  explicit operator bool() const { return node_ != nullptr; }
  [[nodiscard]] bool is_map() const { return is(deck::Node::Kind::map); }
  [[nodiscard]] bool is_list() const { return is(deck::Node::Kind::list); }

  Entry operator[](const std::string& key) const;
  /// A key under its present name, or under that of 2024.
  [[nodiscard]] Entry either(const std::string& key, const std::string& old_key) const;
  [[nodiscard]] Entry nothing() const { return child(nullptr, {}); }
  /// A single value counts as a list of one.
  [[nodiscard]] std::vector<Entry> items() const;

  // Without a fallback, the key is required.
  [[nodiscard]] std::string text() const;
  /// A file that exists, relative to the input.
  [[nodiscard]] std::filesystem::path file() const;
  [[nodiscard]] double number(std::optional<double> fallback = {}) const;
  [[nodiscard]] double positive(std::optional<double> fallback = {}) const;
  [[nodiscard]] double non_negative(std::optional<double> fallback = {}) const;
  [[nodiscard]] int whole(int low, int high, std::optional<int> fallback = {}) const;
  [[nodiscard]] bool flag(bool fallback) const;
  [[nodiscard]] std::vector<double> numbers() const;
  /// The value, out of `choices`, for its name. The first is the fallback of an `optional` key.
  [[nodiscard]] std::string choice(const std::vector<std::pair<std::string, std::string>>& choices,
                                   bool optional = false) const;
  /// Whether it is this word.
  [[nodiscard]] bool says(const std::string& word) const;

  // These cover all that the key holds, and do nothing where it is not given.
  void approximate(const std::string& how) const { note(Note::Outcome::approximated, how); }
  void drop(const std::string& why) const { note(Note::Outcome::dropped, why); }
  /// Also where it is not given, and FiQuS takes `fallback`.
  void approximate_or_default(const std::string& how, const std::string& fallback) const;
  /// For a switch of which Volute has one setting only. FiQuS has that setting by default.
  void drop_unless(bool ours, const std::string& why) const;

  [[noreturn]] void refuse(const std::string& expected) const;

 private:
  [[nodiscard]] bool is(deck::Node::Kind kind) const { return node_ != nullptr && node_->kind == kind; }
  [[nodiscard]] Entry child(const deck::Node* node, const std::string& name) const;
  [[nodiscard]] std::string scalar(const std::string& expected) const;
  void note(Note::Outcome outcome, const std::string& reason) const;

  Input* input_;
  const deck::Node* node_;
  std::string path_;
  int line_ = 1;  ///< Its own, or its nearest parent's
};

}  // namespace volute::fiqus
