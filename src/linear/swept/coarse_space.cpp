#include "src/linear/swept/coarse_space.hpp"

#include <algorithm>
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

CoarseSpace::CoarseSpace(const Pattern& matrix, const Unknowns& unknowns, const std::vector<double>& sectors)
    : fine(matrix) {
  const std::vector<int>& local = unknowns.coarse_of;
  const int size = unknowns.coarse.size();
  const Groups<int> merged = group_by<int>(size, [&](const auto& add) {
    for (int row = 0; row < fine.rows(); ++row) add(local[row], row);
  });
  const Groups<int> each = group_by<int>(size, [&](const auto& add) {
    for (int row = 0; row < size; ++row) add(row, row);
  });
  restricted = merge(
      fine, merged, fine.rows(), [](int column) { return column; }, restricted_offset);
  coarse = merge(
      restricted, each, size, [&](int column) { return local[column]; }, coarse_offset);
  coarse_of = to_device("coarse::coarse_of", local);
  member_start = to_device("coarse::member_start", merged.start);
  members = to_device("coarse::members", merged.items);
  std::vector<double> entries;
  entries.reserve(unknowns.slots.size());
  for (const RingSlot slot : unknowns.slots)
    entries.push_back(slot.azimuthal ? sectors[slot.plane] * static_cast<double>(sectors.size()) : 1);
  weights = to_device("coarse::weights", entries);
}

void CoarseSpace::project(const Vector& values, const Vector& restricted_values, const Vector& coarse_values) const {
  const CoarseSpace self = *this;
  Kokkos::parallel_for(
      "coarse::project", UnevenRange(0, coarse.rows()), KOKKOS_LAMBDA(int row) {
        const std::size_t first = self.restricted.row_start(row), last = self.restricted.row_start(row + 1);
        for (std::size_t k = first; k < last; ++k) restricted_values(k) = 0;
        for (int m = self.member_start(row); m < self.member_start(row + 1); ++m) {
          const double weight = self.weights(self.members(m));
          const std::size_t end = self.fine.row_start(self.members(m) + 1);
          for (std::size_t k = self.fine.row_start(self.members(m)); k < end; ++k)
            restricted_values(first + self.restricted_offset(k)) += weight * values(k);
        }
        const std::size_t start = self.coarse.row_start(row);
        for (std::size_t k = start; k < self.coarse.row_start(row + 1); ++k) coarse_values(k) = 0;
        for (std::size_t k = first; k < last; ++k)
          coarse_values(start + self.coarse_offset(k)) +=
              restricted_values(k) * self.weights(self.restricted.columns(k));
      });
}

void CoarseSpace::restrict_to(const Vector& right, const Vector& r) const {
  const Array<int> start = member_start, rows = members;
  const Vector weight = weights;
  Kokkos::parallel_for(
      "coarse::restrict", UnevenRange(0, right.extent_int(0)), KOKKOS_LAMBDA(int row) {
        double sum = 0;
        for (int m = start(row); m < start(row + 1); ++m) sum += weight(rows(m)) * r(rows(m));
        right(row) = sum;
      });
}

void CoarseSpace::prolong(const Vector& solution, bool add, const Vector& y) const {
  const Array<int> index = coarse_of;
  const Vector weight = weights;
  Kokkos::parallel_for(
      "coarse::prolong", Range(0, y.extent_int(0)),
      KOKKOS_LAMBDA(int row) { y(row) = (add ? y(row) : 0) + weight(row) * solution(index(row)); });
}

}  // namespace volute
