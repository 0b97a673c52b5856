#pragma once

#include "physics/thermal/heat_form.hpp"
#include "physics/thermal/peak_recovery.hpp"
#include "src/linear/linear_solver.hpp"

namespace volute {

/// The thermal form over all ranks, with its linear solver. Every function is collective, and takes and gives vectors
/// with ghosts filled.
class ThermalSystem {
 public:
  /// Refers to the timers.
  ThermalSystem(const Communicator& ranks, const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws,
                LinearMethod method, Timers& timers);

  /// One Newton iteration, with the conductivity frozen: solves for the change to take from `rise`. The enthalpy's
  /// d/dt is `rate` * enthalpy + `history`. False if the linear solver fails.
  [[nodiscard]] bool solve(const Vector& change, const Vector& rise, double rate, const Vector& history,
                           const Array<AtPoints>& field, const Array<AtNodes>& joule_heat);

  [[nodiscard]] const LinearCounts& counts() const { return solver_.counts; }

  const Halo halo;
  const HeatForm form;
  const PeakRecovery peaks;
  /// Of the rise. Only a cryocooler takes a whole magnet below its start, and not if its lead ends are held there.
  const double least_peak;

 private:
  Timers& timers_;
  SparseMatrix jacobian_;
  LinearSolver solver_;
  Vector residual_;
};

}  // namespace volute
