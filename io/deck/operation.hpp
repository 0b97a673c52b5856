#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

/// What a deck says of a magnet's operation: its circuit, heaters and probes.
namespace volute::deck {

/// Rows (x, value) with x strictly increasing. A constant is one row.
using Curve = std::vector<std::array<double, 2>>;

struct Heater {
  int pancake{};
  double from{}, to{}, power{}, start{};
  std::optional<double> end;
};

/// A position, or with `turn` a point of a pancake's tape.
struct Site {
  std::optional<double> turn;
  int pancake{};
  double x{}, y{}, z{};
};

struct Probe {
  enum class Quantity { field, temperature, voltage, loss, force, screening_field };
  enum class Component { magnitude, x, y, z, radial };

  std::string name;
  Quantity quantity{};
  Component component{};
  bool inductive{};
  std::optional<int> pancake;  ///< The whole of it
  std::optional<Site> at, from, to;

  /// In series.csv: the name, and its unit.
  [[nodiscard]] std::string column() const;
};

struct Detector {
  std::string probe, minus;  ///< Names of voltage probes. Without the first, it watches the magnet's voltage
  double threshold{}, discrimination_time{}, start{};
};

/// When a switch acts: at the sooner of these.
struct SwitchTime {
  std::optional<double> at, after_detection;
};

/// Of a netlist. Which members count depends on its kind.
struct Element {
  enum class Kind { magnet, coil, supply, resistor, inductor, capacitor, diode, contactor };

  Kind kind{};
  std::string name;
  std::vector<std::string> between;
  std::optional<int> from, to;  ///< A magnet's pancakes
  double inner_radius{}, outer_radius{}, height{}, offset{}, turns{};
  Curve resistance, current;  ///< Against time, from t = 0
  double current_slack{};     ///< As in Source
  std::optional<double> voltage_limit;
  double inductance{}, capacitance{}, initial_voltage{}, forward_voltage{};
  std::optional<SwitchTime> opens, closes;
  std::optional<double> opening_time;

  /// Whether it takes part in the field.
  [[nodiscard]] bool is_wound() const { return kind == Kind::magnet || kind == Kind::coil; }
};

/// As a deck spells them, in the order of Element::Kind.
const std::vector<std::string>& element_kinds();

struct Circuit {
  std::vector<Element> elements;  ///< Without any, the rest describes a single loop
  std::optional<double> voltage_limit, dump_resistance, crowbar_resistance, open_at;
  double series_inductance{}, dump_delay{}, opening_time{}, protection_delay{};
  std::vector<Detector> detection;
};

}  // namespace volute::deck
