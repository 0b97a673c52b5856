#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/deck/operation.hpp"

/// A validated deck as plain data, in SI units. The defaults live with the keys' declaration, not here.
namespace volute::deck {

enum class Physics { coupled, magnetic, thermal };
enum class Method { extra, reference, vanilla };
enum class Coolant { adiabatic, helium, nitrogen, cryocooler, constant };
enum class LeadEnds { adiabatic, fixed, cryocooler };
enum class TerminalKind { ring, slit, tape };
enum class AirCells { swept, tetrahedral };
enum class BlockKind { air, conductor, superconductor, solid, winding };
enum class SideKind { inlet, outlet, contact, bores, faces, lead_ends };
enum class LinearSolver { automatic, fourier, superlu_dist, mumps, cholmod, klu2 };

/// Properties against temperature.
struct UserMaterial {
  Curve resistivity, conductivity, heat_capacity;
  std::optional<double> youngs_modulus, poisson_ratio;
  Curve contraction;  ///< From 293 K. A single row is that at 4 K
};

/// A key of Deck::materials as written there, or a built-in material's name in lower case.
struct MaterialChoice {
  std::string name;
  double rrr{};
  bool is_own{};  ///< One of Deck::materials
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
  std::optional<double> critical_current;  ///< Of a bulk, its density. Only a table can do without it
  double at_temperature{}, at_field{}, at_angle{}, n{}, criterion{};
  double critical_temperature{};
  double kim_field{}, kim_anisotropy{}, kim_exponent{};
  std::vector<std::array<double, 5>> table;  ///< See text::Measurement
  bool n_from_table{}, flipped{};

  /// Whether its law is this built-in one.
  [[nodiscard]] bool follows(const char* built_in) const;
};

struct Tape {
  double width{};
  std::vector<Layer> layers;
  std::optional<Shunt> shunt;
  Superconductor superconductor;
  double strain_limit{};

  [[nodiscard]] double thickness() const;
};

struct Contact {
  bool conducting{};  ///< False where it is insulated, and its resistance is unused
  double resistance{}, conductance{};
  Curve temperature_factor, field_factor;  ///< On the resistance; empty for none
  std::optional<double> time_constant;     ///< In place of the resistance
};

/// What is left out stays as it was.
struct ContactChange {
  std::optional<bool> conducting;
  double resistance{};
  std::optional<double> conductance, time_constant;
  Curve temperature_factor, field_factor;
};

/// A strip that is wound in beside the tape.
struct CoWinding {
  MaterialChoice material;
  double thickness{};
};

struct Terminals {
  TerminalKind kind{};
  double resistance{};  ///< Of a joint of the kind `tape` [Ohm]
  double thickness{}, lead_length{};
  std::optional<double> joint_length, joint_turns;  ///< At most one counts: the second, where it is set
  MaterialChoice material;
  Contact contact;
};

struct TerminalChange {
  std::optional<TerminalKind> kind;
  std::optional<double> resistance;
};

struct SurfaceCooling {
  Coolant coolant{};
  double h{};  ///< With Coolant::constant
};

struct Plate {
  MaterialChoice material;
  double thickness{}, conductance{};
  bool slit{};
  SurfaceCooling cooling;  ///< Of its outer rim
};

struct Plates : Plate {
  std::vector<int> above;
};

struct Overband {
  MaterialChoice material;
  double thickness{}, tension{};
};

/// An arc has the first two, and a line the last.
struct PathPiece {
  std::optional<double> radius, angle, length;
};

/// What a magnet and its parts may each say of how they are built.
struct Construction {
  std::optional<int> tapes_in_hand;
  std::optional<ContactChange> tape_contact;
  std::optional<double> outer_radius;
  std::optional<Overband> overband;
  std::vector<Plates> plates;
};

struct Defect {
  int pancake{};  ///< From 1
  double from{}, to{}, jc_factor{}, start{}, duration{};
};

/// What varies along one pancake's tape, against the position in metres.
struct AlongTape {
  int pancake{};
  double start{};  ///< The position at the bore
  bool reversed{};
  Curve critical_current, contact_resistance;
  std::optional<double> nominal;
  double resolve_below{};
};

/// What some pancakes have of their own. What is left out stays as it was.
struct Changes : Construction {
  std::optional<double> turns, inner_radius, width, gap;
  std::string tape;
  std::optional<ContactChange> contact;
  std::optional<CoWinding> co_winding;
  std::optional<TerminalChange> terminals;
};

struct Grade : Changes {
  std::vector<int> pancakes;  ///< From 1
};

struct NestedStack : Changes {
  int pancakes{};
  double offset{};
};

struct Magnet : Construction {
  int pancakes{};
  std::vector<PathPiece> path;
  double turns{}, inner_radius{}, gap{}, straight_length{};
  Contact contact;
  std::optional<CoWinding> co_winding;
  Terminals terminals;
  std::vector<NestedStack> nested;
  std::vector<Grade> graded;
  std::vector<AlongTape> along_tape;
  std::vector<Defect> defects;
};

/// What a winding is made of.
struct Winding {
  std::string tape;  ///< A key of Deck::tapes, or empty for Deck::tape
  double width{};
  Contact contact;
  std::optional<CoWinding> co_winding;
  int tapes = 1;  ///< In hand
  Contact tape_contact;
  bool tapes_as_turns{};  ///< That has the same resistance as the contact between turns
  double fill = 1;        ///< The part of the pitch that is not void
};

/// One pancake, after all that Magnet says of it.
struct Pancake : Winding {
  int stack{};  ///< From 0
  double turns{}, inner_radius{}, pitch{};
  double bottom{};                         ///< Its lower face's z
  std::string turns_key = "magnet.turns";  ///< The key that gave its turns
  TerminalKind terminals{};
  double joint_resistance{};  ///< With TerminalKind::tape [Ohm]
  double ring_thickness{};    ///< With that kind, of the cells that hold the joint
  std::optional<Overband> overband;
  int measured = -1;  ///< Among Deck::measured, if a time constant gives its contact resistance

  /// Of the tape's middle, from the bore to a turn coordinate [m].
  [[nodiscard]] double length_to(double turn, double side_length) const;
  [[nodiscard]] double turn_at(double length, double side_length) const;

  /// Of all that it holds, with its ring and overband [m].
  [[nodiscard]] double reach() const;
};

/// One plate, between two pancakes that count from 1. At the end of a stack, one of them is 0.
struct PlacedPlate : Plate {
  int lower{}, upper{};
};

/// Pancakes whose L/Rc was measured together.
struct MeasuredGroup {
  std::string key;
  double time_constant{};
  std::vector<int> pancakes;  ///< From 0
};

struct Resolve {
  int pancake{};  ///< From 1
  std::vector<int> turns;
};

/// How one direction of the mesh is divided. With neither a count nor places, that is `auto`.
struct Division {
  int count{};
  std::vector<double> places;

  [[nodiscard]] bool is_auto() const { return count == 0 && places.empty(); }
};

struct Model {
  Method method{};
  Division turns_per_bundle;
  std::optional<int> effective_turns;  ///< Where given, turns_per_bundle is unused
  std::vector<Resolve> resolve;
  bool resolve_defects{}, resolve_heaters{};
};

struct Air {
  AirCells cells{};
  double size{};    ///< Distance to the outer boundary, in units of the magnet's own half-diagonal
  double growth{};  ///< Ratio of neighbouring cells' sizes
};

/// About an axis along z.
struct Spiral {
  double inner_radius{}, x{}, y{};
  double start{};  ///< From +x, anticlockwise [rad]
  bool clockwise{};
};

/// A block of a mesh file. Which members count depends on its kind.
struct BlockUse {
  BlockKind kind{};
  MaterialChoice material;
  Superconductor superconductor;
  int pancake{};
  std::string tape;
  bool resolved{};
  Contact contact;
  std::optional<Spiral> spiral;
  std::string layer, angle;  ///< Nodal fields
};

struct SideUse {
  SideKind kind{};
  Contact contact;
};

struct MeshOptions {
  Division azimuthal, axial;
  double tolerance{};
  std::optional<int> max_unknowns;
  bool curved{};
  double axial_grading{};
  Air air;
  std::optional<std::filesystem::path> file;  ///< Absolute
  double unit{};                              ///< Of the file's lengths [m]
  std::optional<double> merge_within;
  /// Whether the deck gives `blocks`. The file is then all of the geometry, and Magnet has only its defects.
  bool has_roles{};
  std::map<std::string, BlockUse> blocks;
  std::map<std::string, SideUse> side_sets;
};

/// The amplitudes of sines that start at t = 0.
struct Alternating {
  double frequency{}, current{}, field{};
};

struct Source {
  Curve current;           ///< Starts at (0, 0)
  Curve background_field;  ///< Starts at t = 0
  std::optional<Alternating> alternating;
  /// Of a log that was thinned: how far another thinning of its rows may lie from this one.
  double current_slack{}, background_slack{};

  [[nodiscard]] bool drives_current() const;
};

struct ColdMass {
  MaterialChoice material;
  double volume{};
};

struct Cryocooler {
  enum class Model { rde_418d4, pt415 };

  Model model{};
  Curve load_map;  ///< Where given, the model is unused
  double count{}, static_load{};
  std::optional<ColdMass> cold_mass;
};

struct Cooling {
  double temperature{};
  LeadEnds lead_ends{};
  SurfaceCooling bores, faces;
  std::optional<Cryocooler> cryocooler;
};

struct Mechanics {
  bool bonded{}, feedback{};
  Curve winding_tension;  ///< Against the turn
  double wound_at{};
};

struct Time {
  double end{}, tolerance{};
  std::optional<double> max_step, stop_at_temperature;
};

struct Output {
  std::vector<double> times;      ///< Increasing, within [0, end], and ending with the end
  std::vector<double> crossings;  ///< Temperatures whose first crossing is reported
  bool fields{}, quench_frames{};
  bool checkpoints{};
  double checkpoint_every{};  ///< Of wall time
};

struct Deck {
  std::string title;
  Physics physics{};
  std::map<std::string, UserMaterial> materials;
  Tape tape;  ///< Without layers where a mesh's blocks need none
  std::map<std::string, Tape> tapes;
  Magnet magnet;
  Model model;
  MeshOptions mesh;
  Source source;
  std::optional<Circuit> circuit;
  std::vector<Heater> heaters;
  std::vector<Probe> probes;
  Cooling cooling;
  std::optional<Mechanics> mechanics;
  Time time;
  Output output;
  LinearSolver linear_solver{};

  std::vector<Pancake> pancakes;  ///< Stack by stack, each from the bottom; none with MeshOptions::has_roles
  std::vector<PlacedPlate> plates;
  std::vector<MeasuredGroup> measured;
  /// Of magnet.path, closed to the last digit: each piece's radius and angle, which are 0 for a line, and its length.
  std::vector<std::array<double, 3>> path;
  /// Half of what a turn is longer than a circle of its tightest bend. It is a racetrack's straight length [m].
  double side_length{};
  std::string resolved_yaml;          ///< Every default filled in; it runs from any folder
  std::vector<std::string> warnings;  ///< Suspicious values, each a whole message
  /// Where each dotted key was given ("file:line", or the --set that gave it).
  std::map<std::string, std::string> origins;

  /// An empty name stands for `tape`.
  [[nodiscard]] const Tape& tape_named(const std::string& name) const { return name.empty() ? tape : tapes.at(name); }

  /// None unless the circuit is a netlist.
  [[nodiscard]] const std::vector<Element>& elements() const;

  /// The parts of a turn's thickness that suit the tapes of every pancake.
  [[nodiscard]] int strands() const;

  /// "file:line: key: ", to start a message about a key. One left at its default takes its nearest parent's line.
  [[nodiscard]] std::string locate(const std::string& key) const;
};

/// Reads and validates a deck, after applying each "KEY=VALUE". Throws InputError with all of its faults.
Deck read_deck(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

/// The same for a deck's text. `file` names it in messages, and gives the folder of its files.
Deck parse_deck(const std::string& yaml, const std::filesystem::path& file, const std::vector<std::string>& overrides);

/// The names that a deck may give as a material without defining them, in lower case.
const std::vector<std::string>& built_in_materials();

bool is_insulator(const MaterialChoice& material);

/// The key of a tape, by its name.
inline std::string tape_key(const std::string& name) { return name.empty() ? "tape" : "tapes." + name; }

/// The choices for Superconductor::law, to which a program may add.
std::vector<std::string>& critical_current_laws();

/// Those that a program has added, also in place of built-in ones.
std::set<std::string>& added_law_names();

/// The deck reference, in Markdown, from the keys' declaration.
std::string reference_page();

}  // namespace volute::deck
