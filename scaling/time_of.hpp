#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>

#include <Kokkos_Core.hpp>

namespace volute {

/// The least of several [ms].
template <class Work>
double time_of(const Work& work) {
  double least = HUGE_VAL;
  for (int repeat = 0; repeat < 7; ++repeat) {
    const auto start = std::chrono::steady_clock::now();
    work();
    Kokkos::fence();
    least =
        std::min(least, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  return least;
}

}  // namespace volute
