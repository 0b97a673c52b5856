#include "src/linear/direct_solver.hpp"

#include <array>

namespace volute {

DirectSolver::DirectSolver(const Communicator& ranks, DirectLibrary library, const Pattern& pattern,
                           const std::vector<int>& global, int total)
    : block_{ranks, total} {
  const bool one_triangle = library == DirectLibrary::cholmod || library == DirectLibrary::mumps;
  std::vector<int> firsts{0};
  for (long rank = 1; rank <= ranks.size(); ++rank)
    firsts.push_back(works_on_root(library) ? total : static_cast<int>(rank * total / ranks.size()));
  block_.first = firsts[ranks.rank()];

  std::vector<int> holders = global;
  for (int& index : holders) index = holder_of(firsts, index);
  rows_ = Route(ranks, holders);
  row_places_ = rows_.send(global.data());
  for (int& row : row_places_) row -= block_.first;

  std::vector<std::array<int, 2>> arrived;
  {
    const auto row_start = host_mirror(pattern.row_start);
    const auto columns = host_mirror(pattern.columns);
    std::vector<std::array<int, 2>> entries(pattern.entries());
    std::vector<int> receivers(pattern.entries());
    for (int row = 0; row < pattern.rows(); ++row) {
      for (std::size_t k = row_start(row); k < row_start(row + 1); ++k) {
        entries[k] = {global[row], global[columns(k)]};
        receivers[k] = one_triangle && entries[k][1] > entries[k][0] ? -1 : holders[row];
      }
    }
    entries_ = Route(ranks, receivers);
    arrived = entries_.send(entries.data());
  }
  Groups<int> by_row = group_by<int>(firsts[ranks.rank() + 1] - block_.first, [&](const auto& add) {
    for (int k = 0; k < static_cast<int>(arrived.size()); ++k) add(arrived[k][0] - block_.first, k);
  });
  entry_places_.resize(arrived.size());
  std::vector<int>& columns = block_.columns.items;
  for (int row = 0; row < by_row.size(); ++row) {
    std::sort(by_row.items.begin() + by_row.start[row], by_row.items.begin() + by_row.start[row + 1],
              [&](int a, int b) { return arrived[a][1] < arrived[b][1]; });
    int previous = -1;
    for (const int k : by_row[row]) {
      if (arrived[k][1] != previous) columns.push_back(previous = arrived[k][1]);
      entry_places_[k] = static_cast<int>(columns.size()) - 1;
    }
    block_.columns.close();
  }
  factors_ = analyse_with_amesos2(library, block_);
}

bool DirectSolver::factorise(const Vector& values) {
  std::vector<double> summed(block_.columns.items.size());
  {
    const std::vector<double> arrived = entries_.send(host_mirror(values).data());
    for (std::size_t k = 0; k < arrived.size(); ++k) summed[entry_places_[k]] += arrived[k];
  }
  return factors_->factorise(summed.data());
}

void DirectSolver::solve(const Vector& b, const Vector& x) {
  std::vector<double> arrived = rows_.send(host_mirror(b).data()), mine(block_.columns.size());
  for (std::size_t k = 0; k < arrived.size(); ++k) mine[row_places_[k]] += arrived[k];
  factors_->solve(mine.data());
  for (std::size_t k = 0; k < arrived.size(); ++k) arrived[k] = mine[row_places_[k]];
  const auto host = Kokkos::create_mirror_view(x);
  rows_.reply(arrived, host.data());
  Kokkos::deep_copy(x, host);
}

}  // namespace volute
