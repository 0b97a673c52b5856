#pragma once

#include <algorithm>
#include <initializer_list>

#include <fmt/format.h>

#include "io/deck/deck.hpp"
#include "io/deck/findings.hpp"

namespace volute::deck {

/// What the rules that tie keys together have in common. It refers to its arguments.
class Checker {
 public:
  /// Checks the names of the deck's own materials.
  Checker(Deck& checked, Findings& found);

  [[nodiscard]] bool valid(std::initializer_list<std::string> keys) const {
    return std::all_of(keys.begin(), keys.end(), [&](const std::string& key) { return findings.valid(key); });
  }

  template <class Found>
  void refuse(const std::string& key, const Found& found, const std::string& expected) {
    findings.error(key, fmt::format("found {}; expected {}.", found, expected));
  }

  /// Gives the name its proper spelling, and says whether it is a material's.
  bool find_material(MaterialChoice& material, const std::string& key);
  void check_normal_conductor(MaterialChoice& material, const std::string& key);

  /// Any material but the superconductor.
  void check_solid(MaterialChoice& material, const std::string& key);

  /// Whether a name is empty, or one of `tapes`.
  bool find_tape(const std::string& name, const std::string& key);

  /// Whether the number is that of one of the magnet's `count` pancakes.
  bool has_pancake(int pancake, std::size_t count, const std::string& key);

  Deck& deck;
  Findings& findings;

 private:
  std::map<std::string, std::string> materials_;  ///< Proper spellings, by lower-case name
  bool materials_known_{};
};

/// Also fills Deck::pancakes.
void check_magnet(Checker& checker);

/// Two parts of that. The first fills Deck::path and side_length, and the second Deck::plates.
void check_path(Checker& checker);
void check_plates(Checker& checker);

void check_roles(Checker& checker);

/// It comes after either of those.
void check_mechanics(Checker& checker);

/// Heaters, probes and the circuit. It comes after the two above.
void check_operation(Checker& checker);

/// Of circuit.elements. `columns` are the names that series.csv has already.
void check_netlist(Checker& checker, std::set<std::string> columns);

/// A supply's rows must start from 0 A. Adds a row at t = 0.
void check_current(Checker& checker, Curve& current, const std::string& key);

/// `critical` is the name of the key to which the law is scaled.
void check_superconductor(Checker& checker, const Superconductor& given, const std::string& path, const char* critical);

}  // namespace volute::deck
