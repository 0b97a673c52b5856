#include "src/solver/magnetic_system.hpp"

#include "discretization/core/vectors.hpp"
#include "src/process/timers.hpp"

namespace volute {

MagneticSystem::MagneticSystem(const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws,
                               const std::vector<Defect>& defects, LinearMethod method)
    : halo(subdomain.magnetic.indices),
      conductors(subdomain, cells, laws, defects),
      graph_(magnetic_graph(subdomain)),
      inductance_(assemble_inductance(cells, graph_.pattern, method.fourier)),
      background_(link_background(subdomain, conductors)),
      inductance_matrix_(halo, graph_.pattern, inductance_.matrix),
      jacobian_(halo, graph_.pattern, Vector("magnetic::jacobian", graph_.pattern.entries())),
      solver_(jacobian_, subdomain.magnetic, subdomain.sectors, method),
      residual_(halo.new_vector("magnetic::residual")),
      work_(halo.new_vector("magnetic::work")) {}

Conductors::Settled MagneticSystem::settle(const Vector& x, double source, double rate) const {
  const Phase phase("laws");
  const Conductors::Settled mine = conductors.settle(x, source, rate);
  double sums[] = {mine.losses.winding, mine.losses.contact, mine.losses.terminal, mine.mismatch};
  world::sum(sums, 4);
  return {{sums[0], sums[1], sums[2]}, sums[3]};
}

void MagneticSystem::linearise(const Vector& x, const MagneticStep& step) {
  const Phase phase("assembly");
  combine(work_, step.rate, x, 1, step.history);
  inductance_matrix_.apply_locally(work_, residual_);
  combine(residual_, 1, residual_, step.source_slope, inductance_.with_cut);
  if (step.background_slope != 0) combine(residual_, 1, residual_, step.background_slope, background_.of_unknowns);
  local_reaction_ = conductors.linearise(x, step.source) + inductance_.of_cut * step.source_slope +
                    background_.of_cut * step.background_slope +
                    local_dot(inductance_.with_cut, work_, halo.indices().size());
  conductors.add_residual(graph_, residual_);
  halo.sum_ghosts(residual_);
}

void MagneticSystem::assemble(double rate, bool regular_only, const Vector& values) const {
  const Phase phase("assembly");
  conductors.assemble(graph_, rate, regular_only ? inductance_.regular_matrix : inductance_.matrix, regular_only,
                      values);
}

LinearSolver::Result MagneticSystem::solve(const Vector& change, double rate,
                                           const std::function<double(double)>& target) {
  assemble(rate, false, jacobian_.values);
  return solver_.solve(residual_, change, target, [&](const Vector& values) { assemble(rate, true, values); });
}

std::optional<double> MagneticSystem::follow_source(const Vector& path, double rate, double in_series) {
  const Vector left = halo.new_vector("magnetic::path_residual");
  inductance_matrix_.apply_locally(path, left);
  combine(left, rate, left, rate, inductance_.with_cut);
  const double reaction = conductors.respond(path, 1) +
                          rate * (inductance_.of_cut + local_dot(inductance_.with_cut, path, halo.indices().size()));
  conductors.add_residual(graph_, left);
  halo.sum_ghosts(left);
  // The impedance of the path as it is exceeds the true one by the squared norm of its error.
  const double impedance = world::sum(reaction) + halo.dot(path, left) + in_series;
  const LinearSolver::Result result = solver_.solve(
      left, work_, [&](double size) { return 1e-3 * std::max(impedance - size, 1e-5 * impedance); },
      [&](const Vector& values) { assemble(rate, true, values); }, true);
  if (!result.converged || !(impedance > result.size)) return std::nullopt;
  combine(path, 1, path, -1, work_);
  return impedance - result.size;
}

// The energy is convex along the line, so its slope rises through zero once. The slope grows like a high power, so the
// search interpolates its inverse hyperbolic sine.
double MagneticSystem::best_length(const Vector& x, double source, const Vector& change, double source_change,
                                   double size) const {
  const Phase phase("line_search");
  double low = 0, low_slope = std::asinh(-1.0), high = 0, high_slope = 0, length = 1;
  for (int trial = 0; trial < 12 && size > 0; ++trial) {
    const double slope =
        std::asinh(length - 1 - world::sum(conductors.bend(x, source, change, -length, source_change)) / size);
    if (std::abs(slope) < 0.1) break;
    (slope < 0 ? low : high) = length;
    (slope < 0 ? low_slope : high_slope) = slope;
    length = high == 0 ? 2 * length : low + (high - low) * std::clamp(low_slope / (low_slope - high_slope), 0.1, 0.9);
  }
  return length;
}

double MagneticSystem::voltage(const Vector& path) const {
  return world::sum(local_reaction_) + halo.dot(path, residual_);
}

double MagneticSystem::energy(const Vector& x, double source) const {
  inductance_matrix_.apply_locally(x, work_);
  combine(work_, 1, work_, 2 * source, inductance_.with_cut);
  return std::max(0.0,
                  world::sum(local_dot(x, work_, halo.indices().size()) + inductance_.of_cut * source * source) / 2);
}

double MagneticSystem::moment(const Vector& x, double source) const {
  return world::sum(local_dot(x, background_.of_unknowns, halo.indices().size()) + background_.of_cut * source);
}

}  // namespace volute
