#pragma once

#include <type_traits>

#include "discretization/core/pack.hpp"

// Four matrices of one pattern, side by side in the processor's vector lanes, and substitution with their factors.
namespace volute::lanes {

constexpr int width = 4;

template <class T>
struct alignas(width * sizeof(T)) Lanes {
  T at[width]{};
};

/// Two right-hand sides for each matrix.
struct Pair {
  Lanes<double> first, second;
};

/// On a GPU, in place of the compiler's own vector.
struct Scalars {
  double at[width]{};

  KOKKOS_FORCEINLINE_FUNCTION double operator[](int l) const { return at[l]; }
  KOKKOS_FORCEINLINE_FUNCTION Scalars operator*(const Scalars& b) const {
    return {at[0] * b[0], at[1] * b[1], at[2] * b[2], at[3] * b[3]};
  }
  KOKKOS_FORCEINLINE_FUNCTION Scalars operator-(const Scalars& b) const {
    return {at[0] - b[0], at[1] - b[1], at[2] - b[2], at[3] - b[3]};
  }
};

/// Lanes in registers. Left to itself, the compiler copies structures in halves, and stalls on reading them.
using Doubles = std::conditional_t<pack_width == width, Pack, Scalars>;

struct TwoDoubles {
  Doubles first, second;
};

template <class T>
KOKKOS_FORCEINLINE_FUNCTION Doubles read(const Lanes<T>& from) {
  return Doubles{from.at[0], from.at[1], from.at[2], from.at[3]};
}
KOKKOS_FORCEINLINE_FUNCTION TwoDoubles read(const Pair& from) { return {read(from.first), read(from.second)}; }
KOKKOS_FORCEINLINE_FUNCTION void write(Lanes<double>& to, const Doubles& from) {
  for (int l = 0; l < width; ++l) to.at[l] = from[l];
}
KOKKOS_FORCEINLINE_FUNCTION void write(Pair& to, const TwoDoubles& from) {
  write(to.first, from.first);
  write(to.second, from.second);
}

KOKKOS_FORCEINLINE_FUNCTION void add(Lanes<double>& to, const Lanes<double>& from) {
  for (int l = 0; l < width; ++l) to.at[l] += from.at[l];
}

KOKKOS_FORCEINLINE_FUNCTION Doubles less(const Doubles& from, const Doubles& entry, const Doubles& known) {
  return from - entry * known;
}
KOKKOS_FORCEINLINE_FUNCTION TwoDoubles less(const TwoDoubles& from, const Doubles& entry, const TwoDoubles& known) {
  return {from.first - entry * known.first, from.second - entry * known.second};
}

/// The columns of L, without the diagonal, each in order. A panel is 1, 2 or 4 of them with the same rows below it,
/// which are then read once for all.
struct Columns {
  const int *start, *rows;
};

/// Forward substitution with a panel, down to `count` rows below it.
template <int Size, class Entry, class Value>
KOKKOS_FORCEINLINE_FUNCTION void eliminate(Columns columns, const Entry* lower, int first, int count, Value* x) {
  decltype(read(*x)) known[Size];
  const Entry* below[Size];
  for (int i = 0; i < Size; ++i) {
    known[i] = read(x[first + i]);
    below[i] = lower + columns.start[first + i];
    for (int j = i + 1; j < Size; ++j) write(x[first + j], less(read(x[first + j]), read(*below[i]++), known[i]));
  }
  const int* const rows = columns.rows + columns.start[first + Size - 1];
  for (int k = 0; k < count; ++k) {
    auto target = read(x[rows[k]]);
    for (int i = 0; i < Size; ++i) target = less(target, read(below[i][k]), known[i]);
    write(x[rows[k]], target);
  }
}

template <class Entry, class Value>
KOKKOS_FORCEINLINE_FUNCTION void eliminate(Columns columns, const Entry* lower, int first, int size, int count,
                                           Value* x) {
  if (size == 4) return eliminate<4>(columns, lower, first, count, x);
  if (size == 2) return eliminate<2>(columns, lower, first, count, x);
  eliminate<1>(columns, lower, first, count, x);
}

template <int Size>
KOKKOS_FORCEINLINE_FUNCTION void substitute_back(Columns columns, const Lanes<float>* lower,
                                                 const Lanes<double>* inverse_diagonal, int first, Pair* x) {
  TwoDoubles sums[Size];
  const Lanes<float>* below[Size];
  for (int i = 0; i < Size; ++i) {
    below[i] = lower + columns.start[first + i] + (Size - 1 - i);
    const Doubles scale = read(inverse_diagonal[first + i]);
    sums[i] = {scale * read(x[first + i].first), scale * read(x[first + i].second)};
  }
  const int* const rows = columns.rows + columns.start[first + Size - 1];
  for (int k = columns.start[first + Size] - columns.start[first + Size - 1] - 1; k >= 0; --k) {
    const TwoDoubles known = read(x[rows[k]]);
    for (int i = 0; i < Size; ++i) sums[i] = less(sums[i], read(below[i][k]), known);
  }
  for (int i = Size - 1; i >= 0; --i) {
    for (int j = Size - 1; j > i; --j) sums[i] = less(sums[i], read(*--below[i]), sums[j]);
    write(x[first + i], sums[i]);
  }
}

}  // namespace volute::lanes
