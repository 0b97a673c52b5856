#pragma once

#include <array>

#include "discretization/core/pack.hpp"

namespace volute {

constexpr double pi = 3.14159265358979323846;

/// Of doubles or Packs, or for storage of AtPoints.
template <class Real>
struct Vec3Of {
  Real x{}, y{}, z{};

  KOKKOS_FORCEINLINE_FUNCTION Vec3Of& operator+=(const Vec3Of& other) {
    x += other.x;
    y += other.y;
    z += other.z;
    return *this;
  }
};

/// A matrix, by columns.
template <class Real>
struct Mat3Of {
  Vec3Of<Real> a, b, c;
};

using Vec3 = Vec3Of<double>;
using Mat3 = Mat3Of<double>;

inline Vec3 vec3_of(const std::array<double, 3>& point) { return {point[0], point[1], point[2]}; }

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> operator+(const Vec3Of<Real>& a, const Vec3Of<Real>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> operator-(const Vec3Of<Real>& a, const Vec3Of<Real>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class Factor, class Real>
KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> operator*(Factor s, const Vec3Of<Real>& a) {
  return {s * a.x, s * a.y, s * a.z};
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real dot(const Vec3Of<Real>& a, const Vec3Of<Real>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real norm(const Vec3Of<Real>& a) {
  return square_root(dot(a, a));
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> cross(const Vec3Of<Real>& a, const Vec3Of<Real>& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> operator*(const Mat3Of<Real>& m, const Vec3Of<Real>& v) {
  return v.x * m.a + v.y * m.b + v.z * m.c;
}

template <class Factor, class Real>
KOKKOS_FORCEINLINE_FUNCTION Mat3Of<Real> operator*(Factor s, const Mat3Of<Real>& m) {
  return {s * m.a, s * m.b, s * m.c};
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> transposed_times(const Mat3Of<Real>& m, const Vec3Of<Real>& v) {
  return {dot(m.a, v), dot(m.b, v), dot(m.c, v)};
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real determinant(const Mat3Of<Real>& m) {
  return dot(m.a, cross(m.b, m.c));
}

/// Of a cell's Jacobian: maps gradients and edge functions from the reference cell.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Mat3Of<Real> inverse_transpose(const Mat3Of<Real>& m) {
  return (1 / determinant(m)) * Mat3Of<Real>{cross(m.b, m.c), cross(m.c, m.a), cross(m.a, m.b)};
}

template <class Real = Pack>
KOKKOS_FORCEINLINE_FUNCTION Vec3Of<Real> at(const Vec3Of<AtPoints>& v, int point) {
  return {at<Real>(v.x, point), at<Real>(v.y, point), at<Real>(v.z, point)};
}

template <class Real = Pack>
KOKKOS_FORCEINLINE_FUNCTION Mat3Of<Real> at(const Mat3Of<AtPoints>& m, int point) {
  return {at<Real>(m.a, point), at<Real>(m.b, point), at<Real>(m.c, point)};
}

KOKKOS_FORCEINLINE_FUNCTION void store(Vec3Of<AtPoints>& v, int point, const Vec3& from) {
  v.x[point] = from.x;
  v.y[point] = from.y;
  v.z[point] = from.z;
}

}  // namespace volute
