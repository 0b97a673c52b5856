#include "src/solver/anderson.hpp"

#include "discretization/core/vectors.hpp"

namespace volute {

void Anderson::advance(const Vector& x, const Vector& change) {
  constexpr std::size_t depth = 3;
  const Iterate latest{halo_.new_vector("anderson::change"), halo_.new_vector("anderson::result")};
  Kokkos::deep_copy(latest.change, change);
  combine(latest.result, 1, x, -1, change);
  Kokkos::deep_copy(x, latest.result);

  // Least squares by Gram and Schmidt, which can drop a difference that adds no new direction.
  std::vector<Iterate> basis;
  for (const Iterate& old : earlier_) {
    const Iterate step{halo_.new_vector("anderson::change"), halo_.new_vector("anderson::result")};
    const auto mix = [&](double a, const Iterate& first, double b, const Iterate& second) {
      combine(step.change, a, first.change, b, second.change);
      combine(step.result, a, first.result, b, second.result);
    };
    mix(1, latest, -1, old);
    const double before = halo_.dot(step.change, step.change);
    for (const Iterate& unit : basis) mix(1, step, -halo_.dot(unit.change, step.change), unit);
    const double after = halo_.dot(step.change, step.change);
    if (!(after > 1e-3 * before)) continue;
    mix(1 / std::sqrt(after), step, 0, step);
    combine(x, 1, x, -halo_.dot(step.change, change), step.result);
    basis.push_back(step);
  }
  earlier_.push_front(latest);
  if (earlier_.size() > depth) earlier_.pop_back();
}

}  // namespace volute
