#include "src/linear/fourier_solver.hpp"

#include <algorithm>

#include "discretization/partition/graph_tools.hpp"

namespace volute {
namespace {

constexpr int width = BatchedLdl::width;
using HostRange = Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace, Kokkos::IndexType<int>>;

/// The root comes last in line, since it may hold the coarse problem.
int first_batch_of(int rank, int ranks, int batches) { return rank * batches / ranks; }

}  // namespace

FourierSolver::FourierSolver(const Communicator& ranks, const Pattern& pattern, const Unknowns& unknowns,
                             RingModes modes)
    : ranks_(ranks),
      couplings_(pattern, unknowns),
      modes_(std::move(modes)),
      total_rings_(unknowns.total_rings),
      transform_(unknowns, modes_),
      first_batch_(first_batch_of(ranks_.rank(), ranks.size(), transform_.batches)),
      factors_(first_batch_of(ranks_.rank() + 1, ranks.size(), transform_.batches) - first_batch_),
      work_(factors_.size(), std::vector<Pair>(total_rings_)) {
  std::vector<int> counts(ranks_.size());
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    counts[rank] = (first_batch_of(rank + 1, ranks.size(), transform_.batches) -
                    first_batch_of(rank, ranks.size(), transform_.batches)) *
                   unknowns.owned_rings;
  }
  exchange_ = Exchange(ranks_, counts);
  arrived_.resize(exchange_.received());
}

void FourierSolver::analyse(const std::vector<RingCoupling>& couplings) {
  std::vector<std::array<int, 2>> pairs(couplings.size());
  std::transform(couplings.begin(), couplings.end(), pairs.begin(), [](const RingCoupling& c) {
    return std::array{c.row, c.column};
  });
  const auto distinct = [](std::vector<std::array<int, 2>> list) {
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
    return list;
  };
  std::vector<std::array<int, 2>> entries = distinct(pairs);
  ring_places_ = nested_dissection(group_by<int>(total_rings_, [&](const auto& add) {
    for (const auto& [row, column] : entries) {
      add(row, column);
      add(column, row);
    }
  }));
  for (auto& [row, column] : pairs) {
    const int a = ring_places_[row], b = ring_places_[column];
    row = std::max(a, b);
    column = std::min(a, b);
  }
  entries = distinct(pairs);
  for (const std::array<int, 2>& pair : pairs) {
    coupling_places_.push_back(
        static_cast<int>(std::lower_bound(entries.begin(), entries.end(), pair) - entries.begin()));
  }
  ldl_ = BatchedLdl(group_by<int>(total_rings_, [&](const auto& add) {
    for (const auto& [row, column] : entries) add(row, column);
  }));
}

void FourierSolver::factorise(const Vector& regular_values) {
  const std::vector<RingCoupling> couplings = ranks_.concatenate(couplings_.of(regular_values));
  if (factors_.empty()) return;
  if (ring_places_.empty()) analyse(couplings);
  Kokkos::parallel_for("fourier::factorise", HostRange(0, static_cast<int>(factors_.size())), [&](int batch) {
    BatchedLdl::Lanes<double> same, mixed;
    for (int l = 0; l < width; ++l) {
      const int pair = std::min((first_batch_ + batch) * width + l, modes_.pairs() - 1);  // Spare lanes repeat the last
      same.at[l] = modes_.same[pair];
      mixed.at[l] = modes_.mixed[pair];
    }
    std::vector<BatchedLdl::Lanes<double>> values(ldl_.pattern().items.size());
    for (std::size_t k = 0; k < couplings.size(); ++k) {
      const RingCoupling& c = couplings[k];
      for (int l = 0; l < width; ++l)
        values[coupling_places_[k]].at[l] += c.level + c.wave * (c.mixed ? mixed : same).at[l];
    }
    ldl_.factorise(values, factors_[batch]);
  });
}

void FourierSolver::solve_modes() {
  const int batches = static_cast<int>(factors_.size()), ranks = ranks_.size();
  Kokkos::parallel_for("fourier::solve_modes", HostRange(0, batches), [&](int batch) {
    const auto for_rings = [&](const auto& visit) {
      for (int rank = 0, ring = 0; rank < ranks; ++rank) {
        const int first = exchange_.first_from(rank), count = (exchange_.first_from(rank + 1) - first) / batches;
        for (int k = 0; k < count; ++k) visit(arrived_[first + batch * count + k], work_[batch][ring_places_[ring++]]);
      }
    };
    for_rings([](const Pair& arrived, Pair& work) { work = arrived; });
    ldl_.solve(factors_[batch], work_[batch].data());
    for_rings([](Pair& arrived, const Pair& work) { arrived = work; });
  });
}

void FourierSolver::apply(const Vector& r, const Vector& y) {
  transform_.forward(r);
  const auto spectrum = host_mirror(transform_.spectrum);
  exchange_.forward(spectrum.data(), arrived_.data());
  solve_modes();
  exchange_.backward(arrived_.data(), spectrum.data());
  Kokkos::deep_copy(transform_.spectrum, spectrum);
  transform_.backward(y);
}

}  // namespace volute
