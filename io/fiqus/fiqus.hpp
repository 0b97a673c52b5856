#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "io/deck/deck.hpp"

/// Translates the input file of FiQuS's Pancake3D into a deck. docs/fiqus.md has the mapping.
namespace volute::fiqus {

/// In Ohm m, W/m/K and J/m3/K.
struct Properties {
  double resistivity{}, conductivity{}, heat_capacity{};
};

/// The built-in laws, for where a deck takes a number and FiQuS a law.
struct Laws {
  /// With no field.
  std::function<Properties(const deck::MaterialChoice& material, double T)> material;
  /// Ic in a field along the tape's plane [A].
  std::function<double(const deck::Deck& deck, double T, double B)> critical_current;
};

struct Translation {
  std::string yaml;                            ///< A valid deck that needs no other file
  std::vector<std::string> notes;              ///< A line for each key that was approximated or dropped
  std::vector<std::string> warnings;           ///< About the file's encoding, and the deck reader's
  std::vector<std::filesystem::path> sources;  ///< The file, and its tables
};

/// Throws InputError if the file is not a sound Pancake3D input.
Translation translate(const std::filesystem::path& file, const Laws& laws);

}  // namespace volute::fiqus
