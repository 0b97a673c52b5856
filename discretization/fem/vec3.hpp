#pragma once

#include <cmath>

#include <Kokkos_Macros.hpp>

namespace volute {

constexpr double pi = 3.14159265358979323846;

struct Vec3 {
  double x{}, y{}, z{};

  KOKKOS_INLINE_FUNCTION Vec3& operator+=(const Vec3& other) {
    x += other.x;
    y += other.y;
    z += other.z;
    return *this;
  }
};

KOKKOS_INLINE_FUNCTION Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
KOKKOS_INLINE_FUNCTION Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
KOKKOS_INLINE_FUNCTION Vec3 operator*(double s, const Vec3& a) { return {s * a.x, s * a.y, s * a.z}; }
KOKKOS_INLINE_FUNCTION double dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
KOKKOS_INLINE_FUNCTION double norm(const Vec3& a) { return ::sqrt(dot(a, a)); }
KOKKOS_INLINE_FUNCTION Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// A matrix, by columns.
struct Mat3 {
  Vec3 a, b, c;
};

KOKKOS_INLINE_FUNCTION Vec3 operator*(const Mat3& m, const Vec3& v) { return v.x * m.a + v.y * m.b + v.z * m.c; }
KOKKOS_INLINE_FUNCTION Mat3 operator*(double s, const Mat3& m) { return {s * m.a, s * m.b, s * m.c}; }
KOKKOS_INLINE_FUNCTION Vec3 transposed_times(const Mat3& m, const Vec3& v) {
  return {dot(m.a, v), dot(m.b, v), dot(m.c, v)};
}
KOKKOS_INLINE_FUNCTION double determinant(const Mat3& m) { return dot(m.a, cross(m.b, m.c)); }

/// Of a cell's Jacobian: maps gradients and edge functions from the reference cell.
KOKKOS_INLINE_FUNCTION Mat3 inverse_transpose(const Mat3& m) {
  return (1 / determinant(m)) * Mat3{cross(m.b, m.c), cross(m.c, m.a), cross(m.a, m.b)};
}

}  // namespace volute
