#pragma once

#include "io/fiqus/fiqus.hpp"
#include "io/fiqus/input.hpp"
#include "io/fiqus/yaml_text.hpp"

/// The parts of a translation. Each returns the text of one of the deck's keys.
namespace volute::fiqus {

/// What several parts need.
struct Context {
  Context(const Entry& top, const Laws& built_in);

  Entry root, geometry, mesh, solve;
  const Laws& laws;
  std::string physics;
  int pancakes{};
  deck::Pancake pancake;  ///< They are all alike
  double tape_thickness{}, layer_thickness{};
  double temperature{};
  double start{}, end{};  ///< On FiQuS's clock. A deck's starts at 0

  Fields materials;                 ///< The deck's own, as they come up
  std::vector<std::string> probes;  ///< Likewise

  [[nodiscard]] double turn(const Entry& entry) const;
  [[nodiscard]] std::string pancake_of(const Entry& place) const;
};

/// A built-in material, or constants, or one with constants in place of some of its laws.
struct Material {
  /// `named` has the name and RRR, and `constants` the constants.
  Material(const Entry& named, const Entry& constants);

  std::optional<deck::MaterialChoice> base;
  std::optional<double> resistivity, conductivity, heat_capacity;
  Entry source;

  [[nodiscard]] Properties at(const Context& c, double T) const;
  /// The keys `material` and `rrr`. Unless it is a built-in conductor, or `may_insulate`, the deck gains `own_name`.
  Fields declare(Context& c, const std::string& own_name, bool may_insulate = false) const;
};

/// Rows [m from the bore, value] of a table against length or turn, in lists or in a CSV file.
deck::Curve along_tape(const Context& c, const Entry& table, const std::string& values_key);

/// Ic along the tape, or no rows where it is uniform. The tape's law is scaled to its peak.
deck::Curve critical_along_tape(const Context& c);

std::string tape_of(Context& c, const deck::Curve& critical);
/// All but the defects.
Fields magnet_of(Context& c, const deck::Curve& critical);
/// Its Jc is set against that of `intact`, the deck without it.
std::string defects_of(const Context& c, const deck::Deck& intact);

std::string model_of(const Context& c);
std::string mesh_of(const Context& c);

std::string source_of(const Context& c);
std::string circuit_of(Context& c);
std::string heaters_of(const Context& c);
std::string cooling_of(Context& c);
std::string time_of(const Context& c);

/// The keys of a probe's site.
std::string site_of(const Context& c, const Entry& position);
std::string output_of(Context& c);

}  // namespace volute::fiqus
