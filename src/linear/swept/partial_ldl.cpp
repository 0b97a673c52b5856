#include "src/linear/swept/partial_ldl.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace volute {

using lanes::Doubles;
using lanes::Lanes;

PartialLdl::PartialLdl(const Piece& piece) : piece_(piece) {
  // A row of L is what its entries reach on their way up the elimination tree. In a dense piece, the first reaches all.
  std::vector<int> parent(piece.size, -1), seen_in(piece.size, -1);
  const int first_column = 0;
  for (int row = 0; row < piece.size; ++row) {
    seen_in[row] = row;
    for (int column : piece.is_leaf ? piece.lower[row] : Groups<int>::Range{&first_column, &first_column + 1}) {
      for (; column < piece.pivots && seen_in[column] != row; column = parent[column]) {
        seen_in[column] = row;
        rows_.items.push_back(column);
        if (parent[column] < 0) parent[column] = row;
      }
    }
    std::sort(rows_.items.begin() + rows_.start.back(), rows_.items.end());
    rows_.close();
  }
  columns = group_by<int>(piece.pivots, [&](const auto& add) {
    for (int row = 0; row < piece.size; ++row) {
      for (const int column : rows_[row]) add(column, row);
    }
  });
  panel_size_.assign(piece.pivots, 1);
  for (int first = 0; first < piece.pivots; first += panel_size_[first]) {
    int end = first + 1;
    while (end < std::min(first + 4, piece.pivots) && parent[end - 1] == end &&
           columns[end - 1].size() == columns[end].size() + 1)
      ++end;
    panel_size_[first] = end - first == 3 ? 2 : end - first;
    panels.push_back(first);
  }
  panels.push_back(piece.pivots);
}

// Row by row, each by a substitution with those before it.
PartialLdl::Values PartialLdl::factorise(const Values& values, Lanes<float>* lower,
                                         Lanes<double>* inverse_diagonal) const {
  const lanes::Columns pattern{columns.start.data(), columns.items.data()};
  Values exact(columns.items.size()), work(piece_.size), left;
  left.reserve(triangle_size(piece_.border()));
  std::vector<int> filled(columns.start.begin(), columns.start.end() - 1);
  for (int row = 0; row < piece_.size; ++row) {
    if (piece_.is_leaf) {
      for (int k = piece_.lower.start[row]; k < piece_.lower.start[row + 1]; ++k)
        work[piece_.lower.items[k]] = values[k];
    } else {
      std::copy_n(&values[triangle_size(row)], row + 1, work.begin());
    }
    const Lanes<double> diagonal = std::exchange(work[row], {});
    Doubles pivot = read(diagonal);
    for (int k = rows_.start[row]; k < rows_.start[row + 1];) {
      const int first = rows_.items[k], count = first + panel_size_[first] <= row ? panel_size_[first] : 1;
      const int last = first + count - 1;
      eliminate(pattern, exact.data(), first, count, filled[last] - columns.start[last], work.data());
      for (int column = first; column <= last; ++column, ++k) {
        const Doubles scaled = read(work[column]), entry = scaled * read(inverse_diagonal[column]);
        write(work[column], Doubles{});
        write(exact[filled[column]++], entry);
        pivot = lanes::less(pivot, entry, scaled);
      }
    }
    if (row >= piece_.pivots) {
      for (int column = piece_.pivots; column < row; ++column) left.push_back(std::exchange(work[column], {}));
      write(left.emplace_back(), pivot);
      continue;
    }
    // A pivot lost to rounding is raised, which only weakens the preconditioner. An empty row solves to zero.
    for (int l = 0; l < lanes::width; ++l) {
      const double kept = std::max(std::abs(pivot[l]), 1e-15 * diagonal.at[l]);
      inverse_diagonal[row].at[l] = kept > 0 ? 1 / kept : 0;
    }
  }
  for (std::size_t k = 0; k < exact.size(); ++k) {
    // Subnormal numbers are slow.
    for (int l = 0; l < lanes::width; ++l)
      lower[k].at[l] = std::abs(exact[k].at[l]) > 1e-30 ? static_cast<float>(exact[k].at[l]) : 0;
  }
  return left;
}

}  // namespace volute
