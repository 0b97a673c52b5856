#pragma once

#include "physics/thermal/heat_form.hpp"
#include "physics/thermal/peak_recovery.hpp"
#include "src/linear/linear_solver.hpp"

namespace volute {

/// The heat equation over all ranks. Every function is collective, and takes and gives vectors with ghosts filled.
class ThermalSystem {
 public:
  ThermalSystem(const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws, LinearMethod method);

  /// One Newton iteration, with the conductivity frozen: solves for the change to take from `rise`. The enthalpy's
  /// d/dt is `rate` * enthalpy + `history`. False if the linear solver fails.
  [[nodiscard]] bool solve(const Vector& change, const Vector& rise, double rate, const Vector& history,
                           const Array<AtPoints>& field, const Array<AtNodes>& joule_heat);

  [[nodiscard]] const LinearCounts& counts() const { return solver_.counts; }

  const Halo halo;
  const Heat heat;
  const PeakRecovery peaks;
  /// Of the rise. Only a cryocooler takes a whole magnet below its start, and not if its lead ends are held there.
  const double least_peak;

 private:
  SparseMatrix jacobian_;
  LinearSolver solver_;
  Vector residual_;
};

}  // namespace volute
