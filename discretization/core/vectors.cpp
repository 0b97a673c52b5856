#include "discretization/core/vectors.hpp"

#include <algorithm>

namespace volute {

void combine(const Vector& result, double a, const Vector& x, double b, const Vector& y) {
  Kokkos::parallel_for(
      "vectors::combine", Range(0, result.extent_int(0)), KOKKOS_LAMBDA(int i) { result(i) = a * x(i) + b * y(i); });
}

void combine(const Vector& result, const std::vector<double>& weights, const std::vector<Vector>& vectors) {
  Kokkos::deep_copy(result, 0.0);
  for (std::size_t k = 0; k < weights.size(); ++k) combine(result, 1, result, weights[k], vectors[k]);
}

double local_dot(const Vector& x, const Vector& y, int count) {
  // Sums in lanes, which the compiler may vectorise.
  constexpr int lanes = 8;
  Sums<lanes> sums;
  Kokkos::parallel_reduce(
      "vectors::dot", Range(0, (count + lanes - 1) / lanes),
      KOKKOS_LAMBDA(int block, Sums<lanes>& sum) {
        const int first = block * lanes;
        if (first + lanes <= count) {
          for (int k = 0; k < lanes; ++k) sum[k] += x(first + k) * y(first + k);
        } else {
          for (int i = first; i < count; ++i) sum[0] += x(i) * y(i);
        }
      },
      sums);
  double total = 0;
  for (const double sum : sums.value) total += sum;
  return total;
}

double local_max_abs(const Vector& x, int count) {
  double result = 0;
  Kokkos::parallel_reduce(
      "vectors::max_abs", Range(0, count),
      KOKKOS_LAMBDA(int i, double& most) { most = ::fabs(x(i)) > most ? ::fabs(x(i)) : most; },
      Kokkos::Max<double>(result));
  return std::max(result, 0.0);
}

}  // namespace volute
