#pragma once

#include <functional>
#include <stdexcept>
#include <vector>

#include "discretization/core/vectors.hpp"
#include "src/solver/multistep.hpp"
#include "src/solver/thermal_system.hpp"
#include "tests/support/geometry.hpp"
#include "tests/support/libraries.hpp"

namespace volute::test {

/// The heat equation alone, with a given source and no magnetic field. It refers to the subdomain.
class HeatProblem {
 public:
  HeatProblem(const Subdomain& subdomain, const MagnetLaws& laws, LinearMethod method = fastest_direct())
      : system(all_ranks(), subdomain, Cells(subdomain), laws, method, timers),
        rise(system.halo.new_vector("rise")),
        field("field", subdomain.conductors.size()),
        source("source", subdomain.conductors.size()),
        subdomain_(subdomain) {}

  /// [W/m^3]. Returns the whole power.
  double heat_with(const std::function<double(const Vec3&)>& density) {
    std::vector<AtNodes> nodal(subdomain_.conductors.size());
    double total = 0;
    for (std::size_t c = 0; c < nodal.size(); ++c) {
      const CellRecord& cell = subdomain_.cells[c];
      const ReferenceCell& reference = reference_cell(cell.type);
      for (int q = 0; is_thermal(cell.region) && q < reference.points; ++q) {
        const double power = point_volume(reference, q, cell) * density(reference.position(q, cell));
        for (int a = 0; a < reference.nodes; ++a) nodal[c].at[a] += power * reference.shape[q][a];
        total += power;
      }
    }
    source = to_device("source", nodal);
    return total;
  }

  void find_steady_state() { converge(0, system.halo.new_vector("history")); }

  /// The first step is from `rise` at time 0.
  void step_to(double time) {
    Vector enthalpy = system.halo.new_vector("enthalpy"), history = system.halo.new_vector("history");
    system.form.enthalpy(rise, enthalpy);
    enthalpies_.insert(enthalpies_.begin(), enthalpy);
    if (times_.size() > 3) {
      times_.pop_back();
      enthalpies_.pop_back();
    }
    const Multistep weights(time, times_);
    combine(history, weights.history, enthalpies_);
    converge(weights.rate, history);
    times_.insert(times_.begin(), time);
  }

  /// By conductor cell.
  [[nodiscard]] std::vector<AtNodes> nodal_rises() const {
    const std::vector<double> values = to_host(rise);
    std::vector<AtNodes> result(subdomain_.conductors.size());
    for (std::size_t c = 0; c < result.size(); ++c) {
      for (int a = 0; a < max_nodes; ++a) {
        const int unknown = subdomain_.conductors[c].temperature[a];
        result[c].at[a] = unknown == prescribed ? 0 : values[unknown];
      }
    }
    return result;
  }

  Timers timers;
  ThermalSystem system;
  Vector rise;
  Array<AtPoints> field;
  Array<AtNodes> source;

 private:
  void converge(double rate, const Vector& history) {
    const Vector change = system.halo.new_vector("change");
    for (int iteration = 0; iteration < 100; ++iteration) {
      system.form.update_conductivity(rise, field);
      system.linearise(rise, rate, history, source);
      if (!system.solve(change, rise, rate)) break;
      combine(rise, 1, rise, -1, change);
      if (system.halo.max_abs(change) <= 1e-11 * system.halo.max_abs(rise)) return;
    }
    throw std::runtime_error("the heat equation did not converge");
  }

  const Subdomain& subdomain_;
  std::vector<double> times_{0};  ///< The latest first
  std::vector<Vector> enthalpies_;
};

}  // namespace volute::test
