#pragma once

#include <vector>

#include "io/results/series.hpp"
#include "io/results/summary.hpp"
#include "src/solver/archive.hpp"

namespace volute {

/// The rest of the circuit, and the heaters, on the way to a row.
struct Surroundings {
  double supply_voltage{};  ///< At that row
  double resistance{}, inductance{};
  bool breaking{};  ///< The voltage is a breaker's, not the supply's
  double heater_power{};
};

/// Keeps a summary's running totals: energies by the trapezoidal rule, the peak temperature, and crossings.
class Ledger {
 public:
  /// Refers to the summary. `watched` are the temperatures whose first crossing is noted.
  Ledger(Summary& summary, std::vector<double> watched);

  /// With the row at t = 0. A resumed run reads an archive instead.
  void start(const SeriesRow& first);

  /// The voltages jump at a corner, so the step after one needs the values that it starts from.
  void jump_voltage(double voltage, double supply_voltage) {
    last_.voltage = voltage;
    last_supply_voltage_ = supply_voltage;
  }

  /// The work that the background field does on the way to the next row, from its change and the currents' moment.
  void add_background_work(double change, double moment_before, double moment_after) {
    summary_.background_energy -= change * (moment_before + moment_after) / 2;
  }

  void add(const SeriesRow& row, const Surroundings& around);

  /// All but the summary.
  void keep(Archive& archive);

 private:
  Summary& summary_;
  SeriesRow last_;
  std::vector<double> watched_;
  double last_supply_voltage_ = 0, largest_energy_ = 0, largest_imbalance_ = 0;
};

}  // namespace volute
