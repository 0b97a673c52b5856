#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/analysis/study.hpp"

// Finds the value of a key at which a magnet begins to run away.
namespace volute::analysis {

struct Bracket {
  std::string key, unit;
  double first{}, last{};  ///< In that unit
  double within{};         ///< How near the two sides must come, as a part of the larger

  /// As a deck would have it.
  [[nodiscard]] std::string written(double value) const;
};

/// Reads "KEY=A,B", and a part such as "2%". Throws InputError.
Bracket parse_bracket(const std::string& argument, const std::string& within);

struct Sample {
  double value{};
  Attempt attempt;
  double heater_energy{};  ///< [J]
  bool ran_away{};
};

/// Whether a run that has a result stopped at its temperature, or ended in a quench. Throws InputError.
bool ran_away(const Attempt& attempt);

struct Search {
  std::string varied;  ///< The value of the further key, if there is one
  std::vector<Sample> trials;
  std::optional<Sample> safe, runaway;  ///< The nearest of each kind
  std::string trouble;                  ///< Why those are not yet the limit, if so
};

/// Tries both ends, and then halves: by ratio where they have one sign, and else by difference.
Search bisect(const Bracket& bracket, const std::string& varied, const std::function<Sample(double)>& run);

struct Limits {
  Bracket bracket;
  std::string varied_key;
  std::vector<Search> searches;
};

std::string as_text(const Limits& limits);
std::string as_json(const Limits& limits);
std::string as_csv(const Limits& limits);

}  // namespace volute::analysis
