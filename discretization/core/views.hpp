#pragma once

#include <string>
#include <vector>

#include <Kokkos_Core.hpp>

namespace volute {

using Space = Kokkos::DefaultExecutionSpace;
using Range = Kokkos::RangePolicy<Space, Kokkos::IndexType<int>>;
/// For costly loops whose items differ in cost, as winding, terminals and air do: idle threads take over work.
/// Not for sums, whose rounding would then change from run to run.
using UnevenRange = Kokkos::RangePolicy<Space, Kokkos::IndexType<int>, Kokkos::Schedule<Kokkos::Dynamic>>;

template <class T>
using Array = Kokkos::View<T*, Space>;

/// Over one rank's unknowns: those it owns, then its ghosts.
using Vector = Array<double>;

template <class T>
using HostSpan = Kokkos::View<T*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;

template <class T>
Array<T> to_device(const std::string& label, const std::vector<T>& values) {
  Array<T> result(Kokkos::view_alloc(label, Kokkos::WithoutInitializing), values.size());
  Kokkos::deep_copy(result, HostSpan<const T>(values.data(), values.size()));
  return result;
}

template <class T>
std::vector<T> to_host(const Array<T>& values) {
  std::vector<T> result(values.extent(0));
  Kokkos::deep_copy(HostSpan<T>(result.data(), result.size()), values);
  return result;
}

template <class T>
Array<T> copy_of(const Array<T>& values) {
  Array<T> copy(Kokkos::view_alloc(values.label(), Kokkos::WithoutInitializing), values.extent(0));
  Kokkos::deep_copy(copy, values);
  return copy;
}

/// The same memory where the device is the host, and a copy elsewhere.
template <class View>
auto host_mirror(const View& view) {
  return Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), view);
}

/// Several sums in one parallel_reduce.
template <int N>
struct Sums {
  double value[N]{};

  KOKKOS_INLINE_FUNCTION double& operator[](int index) { return value[index]; }
  KOKKOS_INLINE_FUNCTION void operator+=(const Sums& other) {
    for (int k = 0; k < N; ++k) value[k] += other.value[k];
  }
  // Kokkos 3 joins through volatile references.
  KOKKOS_INLINE_FUNCTION void operator+=(const volatile Sums& other) volatile {
    for (int k = 0; k < N; ++k) value[k] = value[k] + other.value[k];
  }
};

}  // namespace volute

template <int N>
struct Kokkos::reduction_identity<volute::Sums<N>> {
  KOKKOS_INLINE_FUNCTION static volute::Sums<N> sum() { return {}; }
};
