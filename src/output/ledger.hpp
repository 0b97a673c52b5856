#pragma once

#include <vector>

#include "io/results/series.hpp"
#include "io/results/summary.hpp"

namespace volute {

/// Keeps a summary's running totals: energies by the trapezoidal rule, the peak temperature, and crossings.
class Ledger {
 public:
  /// Refers to the summary. `watched` are the temperatures whose first crossing is noted.
  Ledger(Summary& summary, const SeriesRow& first, std::vector<double> watched);

  /// The voltage jumps at a corner, so the step after one needs the value that it starts from.
  void jump_voltage(double voltage) { last_.voltage = voltage; }

  /// The work that the background field does on the way to the next row, from its change and the currents' moment.
  void add_background_work(double change, double moment_before, double moment_after) {
    summary_.background_energy -= change * (moment_before + moment_after) / 2;
  }

  void add(const SeriesRow& row);

 private:
  Summary& summary_;
  SeriesRow last_;
  std::vector<double> watched_;
  double largest_energy_ = 0, largest_imbalance_ = 0;
};

}  // namespace volute
