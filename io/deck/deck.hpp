#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

/// A validated deck as plain data, in SI units. The defaults live with the keys' declaration, not here.
namespace volute::deck {

/// Rows (x, value) with x strictly increasing. A constant is one row.
using Curve = std::vector<std::array<double, 2>>;

enum class Physics { coupled, magnetic };
enum class Method { extra, reference, vanilla };
enum class Coolant { adiabatic, helium, nitrogen, constant };
enum class LinearSolver { automatic, fourier, superlu_dist, mumps, cholmod, klu2 };

/// Properties against temperature.
struct UserMaterial {
  Curve resistivity, conductivity, heat_capacity;
};

/// A key of Deck::materials as written there, or a built-in material's name in lower case.
struct MaterialChoice {
  std::string name;
  double rrr{};
};

struct Layer {
  MaterialChoice material;
  double thickness{};
};

struct Shunt {
  MaterialChoice material;
  double width{};
};

struct Superconductor {
  std::string law;
  double critical_current{}, at_temperature{}, at_field{}, n{}, criterion{};
};

struct Tape {
  double width{};
  std::vector<Layer> layers;
  std::optional<Shunt> shunt;
  Superconductor superconductor;

  [[nodiscard]] double thickness() const;
};

struct Contact {
  double resistance{}, conductance{};
};

struct Terminals {
  double thickness{}, lead_length{};
  MaterialChoice material;
  Contact contact;
};

struct Defect {
  int pancake{};  ///< From 1
  double from{}, to{}, jc_factor{}, start{};
};

struct Magnet {
  int pancakes{}, turns{};
  double inner_radius{}, gap{};
  Contact contact;
  Terminals terminals;
  std::vector<Defect> defects;
};

struct Resolve {
  int pancake{};  ///< From 1
  std::vector<int> turns;
};

struct Model {
  Method method{};
  int turns_per_bundle{};
  std::optional<int> effective_turns;  ///< Where given, turns_per_bundle is unused
  std::vector<Resolve> resolve;
  bool resolve_defects{};
};

struct Air {
  double size{};    ///< Distance to the outer boundary, in units of the magnet's own half-diagonal
  double growth{};  ///< Ratio of neighbouring cells' sizes
};

struct MeshOptions {
  int azimuthal{}, axial{};
  double axial_grading{};
  Air air;
  std::optional<std::filesystem::path> file;  ///< Absolute
};

struct Source {
  Curve current;  ///< Starts at (0, 0)
  double background_field{};
};

struct SurfaceCooling {
  Coolant coolant{};
  double h{};  ///< With Coolant::constant
};

struct Cooling {
  double temperature{};
  bool fixed_lead_ends{};
  SurfaceCooling bores, faces;
};

struct Time {
  double end{}, tolerance{};
  std::optional<double> max_step, stop_at_temperature;
};

struct Output {
  std::vector<double> times;      ///< Increasing, within [0, end], and ending with the end
  std::vector<double> crossings;  ///< Temperatures whose first crossing is reported
  bool fields{};
};

struct Deck {
  std::string title;
  Physics physics{};
  std::map<std::string, UserMaterial> materials;
  Tape tape;
  Magnet magnet;
  Model model;
  MeshOptions mesh;
  Source source;
  Cooling cooling;
  Time time;
  Output output;
  LinearSolver linear_solver{};

  std::string resolved_yaml;          ///< Every default filled in; it runs from any folder
  std::vector<std::string> warnings;  ///< Suspicious values, each a whole message
  /// Where each dotted key was given ("file:line", or the --set that gave it).
  std::map<std::string, std::string> origins;

  /// "file:line: key: ", to start a message about a key. One left at its default takes its nearest parent's line.
  [[nodiscard]] std::string locate(const std::string& key) const;
};

/// Reads and validates a deck, after applying each "KEY=VALUE". Throws InputError with all of its faults.
Deck read_deck(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

/// The names that a deck may give as a material without defining them, in lower case.
const std::vector<std::string>& built_in_materials();

/// The choices for Superconductor::law, to which a program may add.
std::vector<std::string>& critical_current_laws();

/// The deck reference, in Markdown, from the keys' declaration.
std::string reference_page();

}  // namespace volute::deck
