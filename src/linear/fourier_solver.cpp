#include "src/linear/fourier_solver.hpp"

#include <algorithm>

#include "discretization/partition/graph_tools.hpp"

namespace volute {
namespace {

constexpr int width = BatchedLdl::width;
using Pair = BatchedLdl::Pair;
using HostRange = Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace, Kokkos::IndexType<int>>;

/// The root comes last in line, since it may hold the coarse problem.
int first_batch_of(int rank, int batches) { return rank * batches / world::size(); }

/// From 1 to sectors / 2. Spare lanes repeat the last mode.
int mode_of(int batch, int lane, int sectors) { return std::min(batch * width + lane + 1, sectors / 2); }

/// Scaled so that the transform, a solve with the sum over regular sectors, and the transpose make an inverse.
std::vector<Pair> tabulate_waves(int sectors, int batches) {
  const int regular_sectors = sectors - 3;
  std::vector<Pair> waves(2 * batches * sectors);
  for (int kind = 0; kind < 2; ++kind) {
    for (int mode = 1; mode <= sectors / 2; ++mode) {
      const double scale = std::sqrt((2 * mode == sectors ? 1.0 : 2.0) * regular_sectors / sectors);
      for (int plane = 0; plane < sectors; ++plane) {
        const double phase = 2 * pi * mode * (plane + 0.5 * kind) / sectors;
        Pair& wave = waves[(kind * batches + (mode - 1) / width) * sectors + plane];
        wave.first.at[(mode - 1) % width] = scale * (kind == 0 ? std::cos(phase) : std::sin(phase));
        wave.second.at[(mode - 1) % width] = scale * (kind == 0 ? std::sin(phase) : -std::cos(phase));
      }
    }
  }
  return waves;
}

}  // namespace

FourierSolver::FourierSolver(const Pattern& pattern, const Unknowns& unknowns, int sectors)
    : pattern_(pattern),
      slots_(unknowns.slots),
      sectors_(sectors),
      total_rings_(unknowns.total_rings),
      owned_rings_(unknowns.owned_rings),
      batches_((sectors / 2 + width - 1) / width),
      first_batch_(first_batch_of(world::rank(), batches_)),
      waves_(to_device("fourier::waves", tabulate_waves(sectors, batches_))),
      spectrum_("fourier::spectrum", batches_ * owned_rings_),
      factors_(first_batch_of(world::rank() + 1, batches_) - first_batch_),
      work_(factors_.size(), std::vector<Pair>(total_rings_)) {
  std::vector<int> members(owned_rings_ * sectors, -1), kinds(owned_rings_), counts(world::size());
  for (int unknown = 0; unknown < unknowns.indices.owned; ++unknown) {
    const RingSlot slot = slots_[unknown];
    if (slot.ring < 0) continue;
    members[(slot.ring - unknowns.first_ring) * sectors + slot.plane] = unknown;
    kinds[slot.ring - unknowns.first_ring] = slot.azimuthal ? 1 : 0;
  }
  ring_members_ = to_device("fourier::ring_members", members);
  ring_kinds_ = to_device("fourier::ring_kinds", kinds);
  for (int rank = 0; rank < world::size(); ++rank) {
    counts[rank] = (first_batch_of(rank + 1, batches_) - first_batch_of(rank, batches_)) * owned_rings_;
  }
  exchange_ = world::Exchange(counts);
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
  const std::vector<RingCoupling> couplings =
      world::gather_everywhere(ring_couplings(pattern_, regular_values, slots_, total_rings_));
  if (factors_.empty()) return;
  if (ring_places_.empty()) analyse(couplings);
  Kokkos::parallel_for("fourier::factorise", HostRange(0, static_cast<int>(factors_.size())), [&](int batch) {
    BatchedLdl::Lanes<double> same, mixed;
    for (int l = 0; l < width; ++l) {
      const double angle = 2 * pi * mode_of(first_batch_ + batch, l, sectors_) / sectors_;
      same.at[l] = std::cos(angle);
      mixed.at[l] = std::sin(angle / 2);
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
  const int batches = static_cast<int>(factors_.size()), ranks = world::size();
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
  const int sectors = sectors_, batches = batches_, rings = owned_rings_;
  const auto members = ring_members_, kinds = ring_kinds_;
  const auto waves = waves_, spectrum = spectrum_;
  Kokkos::parallel_for(
      "fourier::transform", Range(0, rings), KOKKOS_LAMBDA(int ring) {
        for (int batch = 0; batch < batches; ++batch) {
          const Pair* wave = &waves((kinds(ring) * batches + batch) * sectors);
          Pair sum;
          for (int plane = 0; plane < sectors; ++plane) {
            const int unknown = members(ring * sectors + plane);
            const double value = unknown < 0 ? 0 : r(unknown);
            for (int l = 0; l < width; ++l) sum.first.at[l] += value * wave[plane].first.at[l];
            for (int l = 0; l < width; ++l) sum.second.at[l] += value * wave[plane].second.at[l];
          }
          spectrum(batch * rings + ring) = sum;
        }
      });
  const auto host = host_mirror(spectrum);
  exchange_.forward(host.data(), arrived_.data());
  solve_modes();
  exchange_.backward(arrived_.data(), host.data());
  Kokkos::deep_copy(spectrum, host);
  Kokkos::deep_copy(y, 0.0);
  Kokkos::parallel_for(
      "fourier::transform_back", Range(0, rings), KOKKOS_LAMBDA(int ring) {
        for (int plane = 0; plane < sectors; ++plane) {
          const int unknown = members(ring * sectors + plane);
          if (unknown < 0) continue;
          BatchedLdl::Lanes<double> sum;
          for (int batch = 0; batch < batches; ++batch) {
            const Pair &wave = waves((kinds(ring) * batches + batch) * sectors + plane),
                       &size = spectrum(batch * rings + ring);
            for (int l = 0; l < width; ++l)
              sum.at[l] += size.first.at[l] * wave.first.at[l] + size.second.at[l] * wave.second.at[l];
          }
          for (const double lane : sum.at) y(unknown) += lane;
        }
      });
}

}  // namespace volute
