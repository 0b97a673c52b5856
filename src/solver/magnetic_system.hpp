#pragma once

#include <optional>

#include "physics/magnetic/h_phi_form.hpp"
#include "src/linear/linear_solver.hpp"

namespace volute {

/// The magnetic form over all ranks, with its linear solver. Every function is collective. `rate` is what a step's
/// formula makes of d/dt for a change of its last value [1/s].
class MagneticSystem {
 public:
  /// Refers to the timers.
  MagneticSystem(const Communicator& ranks, const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws,
                 const std::vector<Defect>& defects, LinearMethod method, Timers& timers);

  [[nodiscard]] MagneticField zero_field() const { return {halo.indices().size(), ports}; }

  /// As Conductors::project_loads.
  [[nodiscard]] Conductors::Projection project_loads(const MagneticField& h, double rate) const;

  /// Works out the residual and the tangents, for the functions below.
  void linearise(const MagneticField& h, const FieldRate& dh_dt);

  /// Solves Jacobian * change = residual, for the change that Newton's method takes away from the unknowns.
  LinearSolver::Result solve(const Vector& change, double rate, const std::function<double(double)>& target);

  /// A port's response is what H gains for each ampere through that port. After solve(), this improves each one, and
  /// gives what the voltage of each port gains for an ampere through each [Ohm]; or nothing if the linear solver fails.
  /// `in_series` says how well that need be known. Only the ports that are `wanted` count, and the others get 0.
  std::optional<std::vector<std::vector<double>>> impedances(const std::vector<MagneticField>& responses, double rate,
                                                             double in_series, const std::vector<bool>& wanted);

  /// The multiple of a Newton change to take, which brings the step's energy close to its least along that line.
  /// The tangents must be those at h, and `size` the change's squared energy norm.
  [[nodiscard]] double line_search(const MagneticField& h, const MagneticField& change, double size) const;

  /// The form, tested with a field. With 1 A through one port, any such field gives that port's voltage once the
  /// residual is zero. The port's response makes what is left of the residual count for little.
  [[nodiscard]] double tested_with(const MagneticField& test) const;

  /// Finds the unknowns of the field of least energy that has its ports' currents, and these of each conductor cell's
  /// modes. `energy` is about what that will be. False if the linear solver fails.
  [[nodiscard]] bool fit_currents(const MagneticField& h, const Vector& targets, double energy);

  /// See HPhiForm.
  [[nodiscard]] double energy(const MagneticField& h) const { return std::max(0.0, halo.ranks.sum(form.energy(h))); }
  [[nodiscard]] double energy_of_coils(const MagneticField& h) const {
    return conductors.coils.count > 0 ? halo.ranks.sum(form.energy_of_coils(h)) : 0;
  }
  [[nodiscard]] double moment(const MagneticField& h) const { return halo.ranks.sum(form.moment(h)); }

  [[nodiscard]] const LinearCounts& counts() const { return solver_.counts; }

  const Halo halo;
  const int ports;  ///< The mesh's, and then the lumped coils'
  const HPhiForm form;
  const Conductors& conductors = form.conductors;

 private:
  void assemble_jacobian(double rate, bool regular_only, const Vector& values) const;
  [[nodiscard]] double product(const MagneticField& test, const Vector& rows,
                               const std::vector<double>& reactions) const;

  Timers& timers_;
  SparseMatrix jacobian_;
  LinearSolver solver_;
  Vector residual_;
  std::vector<double> reactions_;  ///< This rank's share
};

}  // namespace volute
