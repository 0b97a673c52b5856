#include "src/solver/magnetic_system.hpp"

#include <numeric>

namespace volute {

MagneticSystem::MagneticSystem(const Communicator& ranks, const Subdomain& subdomain, const Cells& cells,
                               const MagnetLaws& laws, const std::vector<Defect>& defects, LinearMethod method,
                               Timers& timers)
    : halo(ranks, subdomain.magnetic.indices),
      ports(subdomain.ports + static_cast<int>(laws.coils.size())),
      form(subdomain, Conductors(subdomain, cells, laws, defects), method.fourier),
      timers_(timers),
      jacobian_(halo, form.graph.pattern),
      solver_(jacobian_, subdomain.magnetic, subdomain.sectors, AngularMass::consistent, method, timers),
      residual_(halo.new_vector("magnetic::residual")) {}

Conductors::Projection MagneticSystem::project_loads(const MagneticField& h, double rate) const {
  const Phase phase(timers_, "laws");
  const Conductors::Projection mine = conductors.project_loads(h, rate);
  double sums[] = {mine.losses.winding, mine.losses.contact, mine.losses.terminal, mine.tangent_error};
  halo.ranks.sum(sums, 4);
  return {{sums[0], sums[1], sums[2]}, sums[3]};
}

void MagneticSystem::linearise(const MagneticField& h, const FieldRate& dh_dt) {
  const Phase phase(timers_, "assembly");
  reactions_ = form.residual(h, dh_dt, residual_);
  halo.sum_ghosts(residual_);
}

void MagneticSystem::assemble_jacobian(double rate, bool regular_only, const Vector& values) const {
  const Phase phase(timers_, "assembly");
  form.jacobian(rate, regular_only, values);
}

LinearSolver::Result MagneticSystem::solve(const Vector& change, double rate,
                                           const std::function<double(double)>& target) {
  assemble_jacobian(rate, false, jacobian_.values());
  return solver_.solve(residual_, change, target, [&](const Vector& values) { assemble_jacobian(rate, true, values); });
}

// The springs hold so much more than the field that the currents give way by about a millionth. Each further solve
// makes up for the rounding of the one before.
bool MagneticSystem::fit_currents(const MagneticField& h, const Vector& targets, double energy) {
  const double squares = halo.ranks.sum(local_dot(targets, targets, targets.extent_int(0)));
  if (squares == 0) return true;
  const double stiffness = 1e7 * energy / squares;
  const Vector change = halo.new_vector("magnetic::fit");
  LinearSolver::Result result{true, HUGE_VAL};
  for (int pass = 0; pass < 6 && result.converged && result.size > 1e-7 * energy; ++pass) {
    form.residual_of_fit(h, targets, stiffness, residual_);
    halo.sum_ghosts(residual_);
    result = solve(change, 1, [&](double size) { return std::max(1e-9 * size, 1e-9 * energy); });
    combine(h.unknowns, 1, h.unknowns, -1, change);
  }
  solver_.forget_factors();
  return result.converged && result.size < 1e-4 * energy;
}

double MagneticSystem::product(const MagneticField& test, const Vector& rows,
                               const std::vector<double>& reactions) const {
  const double on_unknowns = local_dot(test.unknowns, rows, halo.indices().owned);
  return halo.ranks.sum(
      std::inner_product(reactions.begin(), reactions.end(), to_host(test.port_currents).begin(), on_unknowns));
}

double MagneticSystem::tested_with(const MagneticField& test) const { return product(test, residual_, reactions_); }

// The impedances of the responses as they are exceed the true ones by the products of their errors.
std::optional<std::vector<std::vector<double>>> MagneticSystem::impedances(const std::vector<MagneticField>& responses,
                                                                           double rate, double in_series,
                                                                           const std::vector<bool>& wanted) {
  std::vector<std::vector<double>> matrix(ports, std::vector<double>(ports));
  std::vector<Vector> residuals(ports), errors(ports);
  std::vector<int> listed;
  for (int p = 0; p < ports; ++p) {
    if (wanted[p]) listed.push_back(p);
  }
  for (const int p : listed) {
    const Vector left = residuals[p] = halo.new_vector("magnetic::response_residual");
    const std::vector<double> reactions = form.jacobian_times(responses[p], rate, left);
    halo.sum_ghosts(left);
    for (const int q : listed) matrix[p][q] = product(responses[q], left, reactions);
    const double own = matrix[p][p] + in_series / static_cast<double>(listed.size());
    const LinearSolver::Result result = solver_.solve(
        left, errors[p] = halo.new_vector("magnetic::response_error"),
        [&](double size) { return 1e-3 * std::max(own - size, 1e-5 * own); },
        [&](const Vector& values) { assemble_jacobian(rate, true, values); }, true);
    if (!result.converged || !(own > result.size)) return std::nullopt;
  }
  for (const int p : listed) {
    for (const int q : listed) matrix[p][q] -= halo.dot(residuals[p], errors[q]);
    combine(responses[p].unknowns, 1, responses[p].unknowns, -1, errors[p]);
  }
  return matrix;
}

// The energy is convex along the line, so its slope rises through zero once. The slope grows like a high power, so the
// search interpolates its inverse hyperbolic sine.
double MagneticSystem::line_search(const MagneticField& h, const MagneticField& change, double size) const {
  const Phase phase(timers_, "line_search");
  double low = 0, low_slope = std::asinh(-1.0), high = 0, high_slope = 0, length = 1;
  for (int trial = 0; trial < 12 && size > 0; ++trial) {
    const double slope =
        std::asinh(length - 1 - halo.ranks.sum(conductors.work_beyond_tangents(h, change, -length)) / size);
    if (std::abs(slope) < 0.1) break;
    (slope < 0 ? low : high) = length;
    (slope < 0 ? low_slope : high_slope) = slope;
    length = high == 0 ? 2 * length : low + (high - low) * std::clamp(low_slope / (low_slope - high_slope), 0.1, 0.9);
  }
  return length;
}

}  // namespace volute
