#pragma once

#include <optional>

#include "physics/magnetic/background.hpp"
#include "physics/magnetic/conductors.hpp"
#include "physics/magnetic/inductance.hpp"
#include "src/linear/linear_solver.hpp"

namespace volute {

/// What a time step fixes: d/dt of the unknowns is `rate` * x + `history`.
struct MagneticStep {
  double rate{};
  Vector history;
  double source{}, source_slope{};  ///< [A] and [A/s]
  double background_slope{};        ///< [T/s]

  void shift_source(double change) {
    source += change;
    source_slope += rate * change;
  }
};

/// The H-phi equations over all ranks. Every function is collective, and takes and gives vectors with ghosts filled.
class MagneticSystem {
 public:
  MagneticSystem(const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws,
                 const std::vector<Defect>& defects, LinearMethod method);

  /// As Conductors::settle, summed over ranks.
  [[nodiscard]] Conductors::Settled settle(const Vector& x, double source, double rate) const;

  /// Works out the residual on the tangents, for the functions below.
  void linearise(const Vector& x, const MagneticStep& step);

  /// Solves for the change to take from x.
  LinearSolver::Result solve(const Vector& change, double rate, const std::function<double(double)>& target);

  /// After solve(), brings `path` close to what the unknowns gain for each ampere of the source. Gives what the voltage
  /// gains with that, plus `in_series` [Ohm]; or nothing if the linear solver fails.
  std::optional<double> follow_source(const Vector& path, double rate, double in_series);

  /// The multiple of a Newton change to take, which brings the step's energy close to its least along that line.
  /// The tangents must be those at x, and `size` the change's squared energy norm.
  [[nodiscard]] double best_length(const Vector& x, double source, const Vector& change, double source_change,
                                   double size) const;

  /// The cut's reaction, tested with the cut plus `path`. Any path gives the same once the residual is zero. One that
  /// spreads the current as the magnet does makes what is left of the residual count for little.
  [[nodiscard]] double voltage(const Vector& path) const;

  /// Of H less the background [J].
  [[nodiscard]] double energy(const Vector& x, double source) const;

  /// Of all currents, along z [A m^2].
  [[nodiscard]] double moment(const Vector& x, double source) const;

  [[nodiscard]] const LinearCounts& counts() const { return solver_.counts; }

  const Halo halo;
  const Conductors conductors;

 private:
  void assemble(double rate, bool regular_only, const Vector& values) const;

  ElementGraph graph_;
  Inductance inductance_;
  BackgroundLinkage background_;
  SparseMatrix inductance_matrix_, jacobian_;
  LinearSolver solver_;
  Vector residual_, work_;
  double local_reaction_ = 0;
};

}  // namespace volute
