#pragma once

#include <optional>
#include <string>
#include <vector>

/// What a deck says of a magnet's operation: its circuit, heaters and probes.
namespace volute::deck {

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

struct Circuit {
  std::optional<double> voltage_limit, dump_resistance, crowbar_resistance, open_at;
  double series_inductance{}, dump_delay{}, opening_time{}, protection_delay{};
  std::vector<Detector> detection;
};

}  // namespace volute::deck
