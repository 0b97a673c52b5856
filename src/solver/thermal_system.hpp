#pragma once

#include <optional>

#include "physics/thermal/boiling.hpp"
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

  /// Works out the residual and the Jacobian, with the conductivity frozen, for the next two. The enthalpy's d/dt is
  /// `rate` * enthalpy + `history`.
  void linearise(const Vector& rise, double rate, const Vector& history, const Array<AtNodes>& joule_heat,
                 bool same_jacobian = false);

  /// The largest change that the residual could make if no heat were conducted. Conduction only spreads it [K].
  [[nodiscard]] double bound_on_change() const;

  /// Solves for the change that Newton's method takes from `rise`. False if the linear solver fails.
  [[nodiscard]] bool solve(const Vector& change, const Vector& rise, double rate);

  /// Whether helium has passed between nucleate and film boiling at some node.
  [[nodiscard]] bool boiling_changes(const Vector& rise, const Vector& other) const {
    return boiling_ && halo.ranks.any(boiling_->changes_between(rise, other));
  }

  /// As Boiling::hold_at_peak; 0 without helium.
  [[nodiscard]] double hold_boiling(const Vector& before, const Vector& rise) const {
    return boiling_ ? halo.ranks.max(boiling_->hold_at_peak(before, rise)) : 0;
  }

  /// The largest size of an error in the rise. While the boiling changes, nodes that may jump with it are left out.
  [[nodiscard]] double size_of(const Vector& error, const Vector& rise, bool changing) const {
    return changing && boiling_ ? halo.ranks.max(boiling_->max_beyond_film(error, rise)) : halo.max_abs(error);
  }

  [[nodiscard]] bool is_in_helium() const { return boiling_.has_value(); }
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
  bool has_new_jacobian_ = true;  ///< Since the last solve
  std::optional<Boiling> boiling_;
};

}  // namespace volute
