#pragma once

#include <cmath>
#include <type_traits>

#include <Kokkos_Macros.hpp>

// A Pack holds a number at several Gauss points of a cell, side by side in the processor's vector lanes. On a GPU it
// is one plain number. Arithmetic, comparisons and ?: work on both, so a kernel is written once. Everything here is
// inlined, since how a Pack is passed depends on the instruction set.
namespace volute {

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real uniform(double value) {
  return value - Real{};
}

/// Unlike fmin and fmax, these are one instruction each.
KOKKOS_FORCEINLINE_FUNCTION double lesser(double a, double b) { return b < a ? b : a; }
KOKKOS_FORCEINLINE_FUNCTION double greater(double a, double b) { return b > a ? b : a; }

KOKKOS_FORCEINLINE_FUNCTION double lane(double value, int /*index*/) { return value; }
KOKKOS_FORCEINLINE_FUNCTION double sum_of_lanes(double value) { return value; }
KOKKOS_FORCEINLINE_FUNCTION bool any_lane(bool condition) { return condition; }
KOKKOS_FORCEINLINE_FUNCTION double square_root(double value) { return ::sqrt(value); }
KOKKOS_FORCEINLINE_FUNCTION double power(double base, double exponent) { return ::pow(base, exponent); }
KOKKOS_FORCEINLINE_FUNCTION double logarithm(double value) { return ::log(value); }
KOKKOS_FORCEINLINE_FUNCTION double exponential(double value) { return ::exp(value); }

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP) || defined(KOKKOS_ENABLE_SYCL) || !defined(__GNUC__)

constexpr int pack_width = 1;
using Pack = double;

#else

constexpr int pack_width = 4;
using Pack = double __attribute__((vector_size(pack_width * sizeof(double))));
using PackCondition = decltype(Pack{} > Pack{});

KOKKOS_FORCEINLINE_FUNCTION double lane(const Pack& values, int index) { return values[index]; }
KOKKOS_FORCEINLINE_FUNCTION double sum_of_lanes(const Pack& v) { return (v[0] + v[2]) + (v[1] + v[3]); }
KOKKOS_FORCEINLINE_FUNCTION bool any_lane(const PackCondition& c) { return (c[0] | c[1] | c[2] | c[3]) != 0; }

KOKKOS_FORCEINLINE_FUNCTION Pack square_root(const Pack& values) {
  double roots[pack_width];
#pragma omp simd
  for (int k = 0; k < pack_width; ++k) roots[k] = ::sqrt(values[k]);
  return Pack{roots[0], roots[1], roots[2], roots[3]};
}

#if defined(__GLIBC__) && defined(__x86_64__) && defined(__AVX2__)

// The C library's own, from libmvec.
Pack logarithm(Pack values) __asm__("_ZGVdN4v_log");
Pack exponential(Pack values) __asm__("_ZGVdN4v_exp");
Pack powers(Pack bases, Pack exponents) __asm__("_ZGVdN4vv_pow");
KOKKOS_FORCEINLINE_FUNCTION Pack power(const Pack& v, double exponent) { return powers(v, uniform<Pack>(exponent)); }

#else

KOKKOS_FORCEINLINE_FUNCTION Pack logarithm(const Pack& v) {
  return Pack{::log(v[0]), ::log(v[1]), ::log(v[2]), ::log(v[3])};
}
KOKKOS_FORCEINLINE_FUNCTION Pack exponential(const Pack& v) {
  return Pack{::exp(v[0]), ::exp(v[1]), ::exp(v[2]), ::exp(v[3])};
}
KOKKOS_FORCEINLINE_FUNCTION Pack power(const Pack& v, double exponent) {
  return Pack{::pow(v[0], exponent), ::pow(v[1], exponent), ::pow(v[2], exponent), ::pow(v[3], exponent)};
}

#endif

#endif

constexpr int max_points = 8;

/// A number at each Gauss point of a cell. Spare points repeat the first, with no weight.
struct AtPoints {
  double at[max_points]{};

  KOKKOS_FORCEINLINE_FUNCTION double& operator[](int point) { return at[point]; }
  KOKKOS_FORCEINLINE_FUNCTION double operator[](int point) const { return at[point]; }
};

/// The Pack that starts at a point, or as a double that point's value.
template <class Real = Pack>
KOKKOS_FORCEINLINE_FUNCTION Real at(const AtPoints& values, int point) {
  if constexpr (std::is_same_v<Real, double>) {
    return values[point];
  } else {
    Real result;
    __builtin_memcpy(&result, &values.at[point], sizeof result);
    return result;
  }
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void store(AtPoints& values, int point, const Real& from) {
  if constexpr (std::is_same_v<Real, double>) {
    values[point] = from;
  } else {
    __builtin_memcpy(&values.at[point], &from, sizeof from);
  }
}

}  // namespace volute
