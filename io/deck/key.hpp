#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "io/deck/deck.hpp"
#include "io/deck/node.hpp"

/// The vocabulary in which keys.cpp declares each key. Reading, writing and documenting all walk that declaration.
namespace volute::deck {

/// A kind of number.
struct Quantity {
  std::string noun{"number"};
  std::string unit;     ///< SI; empty for a pure number
  std::string example;  ///< With a unit, for messages
};

struct Range {
  static constexpr double unbounded = std::numeric_limits<double>::infinity();

  double low{-unbounded}, high{unbounded};
  bool excludes_low{};

  [[nodiscard]] bool contains(double value) const {
    return (excludes_low ? value > low : value >= low) && value <= high;
  }

  /// Such as "from 1.5 to 400 K". Empty if it has no bounds.
  [[nodiscard]] std::string describe(const std::string& unit) const;
};

struct Key;
using Keys = std::vector<Key>;

/// One of some names, in any letter case. With `number`, a number will do too, and is the choice after the last name.
struct Choice {
  std::vector<std::string> names;
  std::function<std::size_t()> get;
  std::function<void(std::size_t)> set;
  double* number{};
  std::function<bool()> present;  ///< Only for an optional choice
};

/// `auto`, or a count in the key's range.
struct Count {
  Division* value{};
  bool takes_places{};  ///< Or a list of parts of a turn
};

/// How a waveform is to be thinned. A Deck holds just the outcome.
struct Thinning {
  std::string key;                  ///< The sibling that gives the tolerance, and is read before the rows
  std::optional<double> tolerance;  ///< 0 keeps every row
};

/// Rows [x, value] with x increasing. The key's quantity and range are those of the value.
struct Rows {
  enum class Scalar { constant, file, either };

  Curve* curve{};
  Quantity x;
  Scalar scalar{};                     ///< What a single value in place of the rows means
  std::shared_ptr<Thinning> thinning;  ///< Only for a waveform
};

/// A map of fixed keys.
struct Section {
  std::function<Keys()> keys;     ///< Creates an optional section
  std::function<bool()> present;  ///< Only for an optional section
};

/// A list of sections.
struct List {
  std::function<std::size_t()> size;
  std::function<Keys(std::size_t)> entry;  ///< Creates it if need be; good until the next call
};

/// Sections under names that the user chooses.
struct Named {
  std::function<std::vector<std::string>()> names;
  std::function<Keys(const std::string&)> entry;  ///< Creates it if need be
};

/// Rows of text::Measurement, or the names of one or more files that hold them.
struct Measurements {
  std::vector<std::array<double, 5>>* rows{};
  const double* width{};  ///< Of the tape, which is read before them
};

/// A key's type, and the member of Deck that it fills.
using Target = std::variant<double*, std::optional<double>*, int*, std::optional<int>*, bool*, std::string*,
                            std::optional<std::filesystem::path>*, std::vector<double>*, std::vector<int>*,
                            std::vector<std::string>*, Choice, Count, Rows, Measurements, Section, List, Named>;

/// Declared as in Key("width", &tape.width, "Width of the tape").of(length()).positive().by_default("4 mm").
struct Key {
  Key(std::string key_name, Target key_target, std::string key_meaning)
      : name(std::move(key_name)), target(std::move(key_target)), meaning(std::move(key_meaning)) {}

  std::string name;
  Target target;
  std::string meaning;
  Quantity quantity;
  Range range;                               ///< Outside it is an error
  Range usual_range;                         ///< Outside it is a warning, unless the value is 0
  std::optional<std::string> default_value;  ///< Written as in a deck
  std::optional<std::string> absence;        ///< What leaving the key out means, where it has no default
  bool may_be_blank{};                       ///< 0, or an empty list or map, counts as leaving it out
  std::function<bool()> condition;           ///< Unless it holds, the key must be left out
  std::string condition_words;               ///< Such as "with mesh.blocks"
  std::function<bool()> is_needed;           ///< Unless it holds, the key may be left out, and is not used
  bool is_shorthand{};                       ///< Its value may be written in place of its whole map
  std::string excludes;                      ///< A sibling that may not be given with it, and is unused where it is set

  Key& of(Quantity kind) { return set(quantity, std::move(kind)); }
  Key& positive() { return above(0); }
  Key& at_least(double low) { return within(low, Range::unbounded); }
  Key& above(double low) { return set(range, {low, Range::unbounded, true}); }
  Key& within(double low, double high) { return set(range, {low, high}); }
  Key& usually(double low, double high) { return set(usual_range, {low, high}); }
  Key& by_default(std::string value) { return set(default_value, {std::move(value)}); }
  Key& or_else(std::string meaning_of_absence) { return set(absence, {std::move(meaning_of_absence)}); }
  Key& or_blank() { return set(may_be_blank, true); }
  Key& instead_of(std::string sibling) { return set(excludes, std::move(sibling)); }
  Key& as_shorthand() { return set(is_shorthand, true); }
  /// The test may look at the keys that are declared before this one.
  Key& only(std::string words, std::function<bool()> test) {
    return set(condition_words, std::move(words)).set(condition, std::move(test));
  }

  /// So may this one.
  Key& needed_unless(const std::string& words, std::function<bool()> test) {
    return or_else("required, unless " + words).set(is_needed, {[test = std::move(test)] { return !test(); }});
  }

  [[nodiscard]] bool applies() const { return !condition || condition(); }

  /// Whether a deck must give it. A section is required if any of its keys is.
  [[nodiscard]] bool required() const;

  /// Whether an optional member has a value. Any other always has.
  [[nodiscard]] bool is_set() const;

  /// What would work, such as "a length above 0 m".
  [[nodiscard]] std::string expected() const;

  /// The same for one number of a list or row.
  [[nodiscard]] std::string expected_number() const;

 private:
  template <class T>
  Key& set(T& member, T value) {
    member = std::move(value);
    return *this;
  }
};

/// Every key, bound to the members of `deck`.
Keys declare_keys(Deck& deck);

/// Calls `visit` with each key and its path, such as "tape.layers[].rrr" or "materials.NAME", parents first.
void for_each_key(const std::function<void(const std::string&, const Key&)>& visit);

/// Of Keys, or of the keys beside a file's name.
template <class Declared>
std::vector<std::string> names_of(const std::vector<Declared>& keys) {
  std::vector<std::string> names;
  names.reserve(keys.size());
  for (const Declared& key : keys) names.push_back(key.name);
  return names;
}

/// Such as "a map of material and thickness".
std::string expected_map(const Keys& keys);

/// Makes one visitor for std::visit from several lambdas.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace volute::deck
