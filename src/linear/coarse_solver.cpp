#include "src/linear/coarse_solver.hpp"

#include <utility>

namespace volute {
namespace {

/// Sums the rows of a pattern in groups, and renames its columns. Gives each old entry's offset in its new row.
template <class Rename>
Pattern merge(const Pattern& pattern, const Groups<int>& groups, int width, const Rename& rename, Array<int>& offsets) {
  const auto row_start = host_mirror(pattern.row_start);
  const auto columns = host_mirror(pattern.columns);
  Groups<int> merged;
  std::vector<int> seen_in(width, -1), place(width), offset(pattern.entries());
  for (int group = 0; group < groups.size(); ++group) {
    const auto for_entries = [&](const auto& visit) {
      for (const int row : groups[group]) {
        for (std::size_t k = row_start(row); k < row_start(row + 1); ++k) visit(k, rename(columns(k)));
      }
    };
    for_entries([&](std::size_t, int column) {
      if (std::exchange(seen_in[column], group) != group) merged.items.push_back(column);
    });
    std::sort(merged.items.begin() + merged.start.back(), merged.items.end());
    merged.close();
    for (int k = 0; k < merged[group].size(); ++k) place[merged[group][k]] = k;
    for_entries([&](std::size_t k, int column) { offset[k] = place[column]; });
  }
  offsets = to_device("coarse::offsets", offset);
  return {"coarse::pattern", merged};
}

}  // namespace

CoarseSolver::CoarseSolver(const SparseMatrix& matrix, const Unknowns& unknowns, DirectLibrary library)
    : matrix_(matrix) {
  std::vector<int> global = unknowns.coarse_global, coarse_of = global;
  std::sort(global.begin(), global.end());
  global.erase(std::unique(global.begin(), global.end()), global.end());
  for (int& index : coarse_of) index = holder_of(global, index);
  const int size = static_cast<int>(global.size()), fine = static_cast<int>(coarse_of.size());
  const Groups<int> members = group_by<int>(size, [&](const auto& add) {
    for (int row = 0; row < fine; ++row) add(coarse_of[row], row);
  });
  const Groups<int> each = group_by<int>(size, [&](const auto& add) {
    for (int row = 0; row < size; ++row) add(row, row);
  });
  restricted_ = merge(
      matrix.pattern, members, fine, [](int column) { return column; }, restricted_offset_);
  coarse_ = merge(
      restricted_, each, size, [&](int column) { return coarse_of[column]; }, coarse_offset_);
  coarse_of_ = to_device("coarse::coarse_of", coarse_of);
  member_start_ = to_device("coarse::member_start", members.start);
  members_ = to_device("coarse::members", members.items);
  restricted_values_ = Vector("coarse::restricted_values", restricted_.entries());
  coarse_values_ = Vector("coarse::values", coarse_.entries());
  right_ = Vector("coarse::right", size);
  solution_ = Vector("coarse::solution", size);
  solver_ = std::make_unique<DirectSolver>(library, coarse_, global, unknowns.coarse_total);
}

bool CoarseSolver::factorise() {
  const auto fine_start = matrix_.pattern.row_start, half_start = restricted_.row_start, start = coarse_.row_start;
  const auto fine = matrix_.values, half = restricted_values_, values = coarse_values_;
  const auto member_start = member_start_, members = members_, to_half = restricted_offset_, to_coarse = coarse_offset_;
  Kokkos::parallel_for(
      "coarse::project", Range(0, coarse_.rows()), KOKKOS_LAMBDA(int row) {
        const std::size_t first = half_start(row), last = half_start(row + 1);
        for (std::size_t k = first; k < last; ++k) half(k) = 0;
        for (int m = member_start(row); m < member_start(row + 1); ++m) {
          for (std::size_t k = fine_start(members(m)); k < fine_start(members(m) + 1); ++k)
            half(first + to_half(k)) += fine(k);
        }
        for (std::size_t k = start(row); k < start(row + 1); ++k) values(k) = 0;
        for (std::size_t k = first; k < last; ++k) values(start(row) + to_coarse(k)) += half(k);
      });
  return solver_->factorise(coarse_values_);
}

void CoarseSolver::correct(const Vector& r, const Vector& y, bool y_is_zero) {
  const auto right = right_, solution = solution_;
  const auto member_start = member_start_, members = members_, coarse_of = coarse_of_;
  const int owned = matrix_.halo.indices().owned;
  if (!y_is_zero) {
    matrix_.halo.fill_ghosts(y);
    multiply(restricted_, restricted_values_, y, right);
  }
  Kokkos::parallel_for(
      "coarse::restrict", Range(0, coarse_.rows()), KOKKOS_LAMBDA(int row) {
        double sum = y_is_zero ? 0 : -right(row);
        for (int m = member_start(row); m < member_start(row + 1) && members(m) < owned; ++m) sum += r(members(m));
        right(row) = sum;
      });
  solver_->solve(right, solution);
  Kokkos::parallel_for(
      "coarse::prolong", Range(0, y.extent_int(0)),
      KOKKOS_LAMBDA(int row) { y(row) = (y_is_zero ? 0 : y(row)) + solution(coarse_of(row)); });
}

}  // namespace volute
