#include "src/linear/swept/batched_ldl.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

namespace volute {
namespace {

constexpr int width = BatchedLdl::width;
using Values = BatchedLdl::Lanes<double>;
using Pair = BatchedLdl::Pair;

// Lanes as the compiler's own vectors. Left to itself, it copies structures in halves, and stalls on reading them.
using Doubles = double __attribute__((vector_size(width * sizeof(double))));

struct TwoDoubles {
  Doubles first, second;
};

template <class T>
[[gnu::always_inline]] inline Doubles read(const BatchedLdl::Lanes<T>& from) {
  return Doubles{from.at[0], from.at[1], from.at[2], from.at[3]};
}
[[gnu::always_inline]] inline TwoDoubles read(const Pair& from) { return {read(from.first), read(from.second)}; }
[[gnu::always_inline]] inline void write(Values& to, const Doubles& from) {
  for (int l = 0; l < width; ++l) to.at[l] = from[l];
}
[[gnu::always_inline]] inline void write(Pair& to, const TwoDoubles& from) {
  write(to.first, from.first);
  write(to.second, from.second);
}

[[gnu::always_inline]] inline Doubles less(const Doubles& from, const Doubles& entry, const Doubles& known) {
  return from - entry * known;
}
[[gnu::always_inline]] inline TwoDoubles less(const TwoDoubles& from, const Doubles& entry, const TwoDoubles& known) {
  return {from.first - entry * known.first, from.second - entry * known.second};
}

/// Calls `work` with the size as a constant.
template <class Work>
void with_size(int size, const Work& work) {
  if (size == 4) return work(std::integral_constant<int, 4>());
  if (size == 2) return work(std::integral_constant<int, 2>());
  work(std::integral_constant<int, 1>());
}

/// Forward substitution with a panel, down to `count` rows below it.
template <int Size, class Entry, class Value>
[[gnu::always_inline]] inline void eliminate(const Groups<int>& columns, const Entry* lower, int first, int count,
                                             Value* x) {
  decltype(read(*x)) known[Size];
  const Entry* below[Size];
  for (int i = 0; i < Size; ++i) {
    known[i] = read(x[first + i]);
    below[i] = lower + columns.start[first + i];
    for (int j = i + 1; j < Size; ++j) write(x[first + j], less(read(x[first + j]), read(*below[i]++), known[i]));
  }
  const int* const rows = columns.items.data() + columns.start[first + Size - 1];
  for (int k = 0; k < count; ++k) {
    auto target = read(x[rows[k]]);
    for (int i = 0; i < Size; ++i) target = less(target, read(below[i][k]), known[i]);
    write(x[rows[k]], target);
  }
}

template <int Size>
void substitute_back(const Groups<int>& columns, const BatchedLdl::Factor& factor, int first, Pair* x) {
  TwoDoubles sums[Size];
  const BatchedLdl::Lanes<float>* below[Size];
  for (int i = 0; i < Size; ++i) {
    below[i] = factor.lower.data() + columns.start[first + i] + (Size - 1 - i);
    const Doubles scale = read(factor.inverse_diagonal[first + i]);
    sums[i] = {scale * read(x[first + i].first), scale * read(x[first + i].second)};
  }
  const int* const rows = columns.items.data() + columns.start[first + Size - 1];
  for (int k = columns[first + Size - 1].size() - 1; k >= 0; --k) {
    const TwoDoubles known = read(x[rows[k]]);
    for (int i = 0; i < Size; ++i) sums[i] = less(sums[i], read(below[i][k]), known);
  }
  for (int i = Size - 1; i >= 0; --i) {
    for (int j = Size - 1; j > i; --j) sums[i] = less(sums[i], read(*--below[i]), sums[j]);
    write(x[first + i], sums[i]);
  }
}

}  // namespace

BatchedLdl::BatchedLdl(Groups<int> lower) : matrix_(std::move(lower)) {
  // A row of L is what its entries reach on their way up the elimination tree.
  const int size = matrix_.size();
  std::vector<int> parent(size, -1), seen_in(size, -1);
  for (int row = 0; row < size; ++row) {
    seen_in[row] = row;
    for (int column : matrix_[row]) {
      for (; seen_in[column] != row; column = parent[column]) {
        seen_in[column] = row;
        rows_.items.push_back(column);
        if (parent[column] < 0) parent[column] = row;
      }
    }
    std::sort(rows_.items.begin() + rows_.start.back(), rows_.items.end());
    rows_.close();
  }
  columns_ = group_by<int>(size, [&](const auto& add) {
    for (int row = 0; row < size; ++row) {
      for (const int column : rows_[row]) add(column, row);
    }
  });
  panel_size_.assign(size, 1);
  for (int first = 0; first < size; first += panel_size_[first]) {
    int end = first + 1;
    while (end < first + 4 && parent[end - 1] == end && columns_[end - 1].size() == columns_[end].size() + 1) ++end;
    panel_size_[first] = end - first == 3 ? 2 : end - first;
    panels_.push_back(first);
  }
}

void BatchedLdl::factorise(const std::vector<Lanes<double>>& values, Factor& factor) const {
  const int size = matrix_.size();
  std::vector<Lanes<double>> lower(columns_.items.size()), work(size);
  std::vector<int> filled(columns_.start.begin(), columns_.start.end() - 1);
  factor.inverse_diagonal.resize(size);
  for (int row = 0; row < size; ++row) {
    for (int k = matrix_.start[row]; k < matrix_.start[row + 1]; ++k) work[matrix_.items[k]] = values[k];
    const Lanes<double> diagonal = std::exchange(work[row], {});
    Doubles pivot = read(diagonal);
    for (int k = rows_.start[row]; k < rows_.start[row + 1];) {
      const int first = rows_.items[k], count = first + panel_size_[first] <= row ? panel_size_[first] : 1;
      const int last = first + count - 1;
      with_size(count, [&](auto panel) {
        eliminate<panel()>(columns_, lower.data(), first, filled[last] - columns_.start[last], work.data());
      });
      for (int column = first; column <= last; ++column, ++k) {
        const Doubles scaled = read(work[column]), entry = scaled * read(factor.inverse_diagonal[column]);
        write(work[column], Doubles{});
        write(lower[filled[column]++], entry);
        pivot -= entry * scaled;
      }
    }
    // A pivot lost to rounding is raised, which only weakens the preconditioner. An empty row solves to zero.
    for (int l = 0; l < width; ++l) {
      const double kept = std::max(std::abs(pivot[l]), 1e-15 * diagonal.at[l]);
      factor.inverse_diagonal[row].at[l] = kept > 0 ? 1 / kept : 0;
    }
  }
  factor.lower.resize(lower.size());
  for (std::size_t k = 0; k < lower.size(); ++k) {
    // Subnormal numbers are slow.
    for (int l = 0; l < width; ++l)
      factor.lower[k].at[l] = std::abs(lower[k].at[l]) > 1e-30 ? static_cast<float>(lower[k].at[l]) : 0;
  }
}

void BatchedLdl::solve(const Factor& factor, Pair* x) const {
  for (const int first : panels_) {
    with_size(panel_size_[first], [&](auto panel) {
      eliminate<panel()>(columns_, factor.lower.data(), first, columns_[first + panel - 1].size(), x);
    });
  }
  for (auto first = panels_.rbegin(); first != panels_.rend(); ++first)
    with_size(panel_size_[*first], [&](auto panel) { substitute_back<panel()>(columns_, factor, *first, x); });
}

}  // namespace volute
