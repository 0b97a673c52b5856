#pragma once

#include <algorithm>
#include <atomic>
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

/// What has crossed between the host and the device in this process, or would have if they were apart [bytes].
inline std::atomic<std::size_t> host_bytes{0};

enum class Access { read, write };

/// The host's one way to a view: calls `work` with its values, or with room for new ones.
template <class View, class Work>
void on_host(const View& view, Access access, const Work& work) {
  host_bytes += view.size() * sizeof(typename View::value_type);
  const auto host = Kokkos::create_mirror_view(view);
  if (access == Access::read) Kokkos::deep_copy(host, view);
  work(host);
  if constexpr (!std::is_const_v<typename View::value_type>) {
    if (access == Access::write) Kokkos::deep_copy(view, host);
  }
}

/// To read: the same memory where the device is the host, and a copy elsewhere.
template <class View>
auto host_mirror(const View& view) {
  decltype(Kokkos::create_mirror_view(view)) mirror;
  on_host(view, Access::read, [&](const auto& host) { mirror = host; });
  return mirror;
}

template <class T>
void assign(const Array<T>& to, const std::vector<T>& values) {
  on_host(to, Access::write, [&](const auto& host) { std::copy(values.begin(), values.end(), host.data()); });
}

template <class T>
Array<T> to_device(const std::string& label, const std::vector<T>& values) {
  Array<T> result(Kokkos::view_alloc(label, Kokkos::WithoutInitializing), values.size());
  assign(result, values);
  return result;
}

template <class T>
std::vector<T> to_host(const Array<T>& values) {
  const auto host = host_mirror(values);
  return std::vector<T>(host.data(), host.data() + host.size());
}

template <class T>
Array<T> copy_of(const Array<T>& values) {
  Array<T> copy(Kokkos::view_alloc(values.label(), Kokkos::WithoutInitializing), values.extent(0));
  Kokkos::deep_copy(copy, values);
  return copy;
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
