#include "src/linear/ring_transform.hpp"

#include <algorithm>
#include <array>

namespace volute {
namespace {

constexpr int width = BatchedLdl::width, lanes = 2 * width, tile_size = RingTransform::Tile::size;

struct TileSums {
  double at[tile_size][lanes]{};
};

/// The sum over k < count of left(t, k) * right[k][lane].
template <class Left>
KOKKOS_FORCEINLINE_FUNCTION TileSums product(int count, const Left& left, const double* right) {
  TileSums sum;
  for (int k = 0; k < count; ++k) {
    for (int t = 0; t < tile_size; ++t) {
      const double value = left(t, k);
#pragma omp simd
      for (int l = 0; l < lanes; ++l) sum.at[t][l] += value * right[k * lanes + l];
    }
  }
  return sum;
}

KOKKOS_INLINE_FUNCTION double& lane_of(BatchedLdl::Pair& pair, int lane) {
  return lane < width ? pair.first.at[lane] : pair.second.at[lane - width];
}

}  // namespace

RingTransform::RingTransform(const Unknowns& unknowns, int sectors)
    : batches((sectors / 2 + width - 1) / width),
      spectrum("fourier::spectrum", batches * unknowns.owned_rings),
      sectors_(sectors),
      rings_(unknowns.owned_rings) {
  std::vector<int> members(rings_ * sectors, -1);
  std::array<std::vector<int>, 2> of_kind;
  for (int unknown = 0; unknown < unknowns.indices.owned; ++unknown) {
    const RingSlot slot = unknowns.slots[unknown];
    if (slot.ring < 0) continue;
    const int ring = slot.ring - unknowns.first_ring;
    members[ring * sectors + slot.plane] = unknown;
    std::vector<int>& alike = of_kind[slot.azimuthal ? 1 : 0];
    if (alike.empty() || alike.back() != ring) alike.push_back(ring);
  }
  const int runs = (sectors + lanes - 1) / lanes, regular_sectors = sectors - 3;
  std::vector<Tile> tiles;
  std::vector<double> waves(2 * batches * sectors * lanes), transposed(2 * runs * batches * lanes * lanes);
  for (int kind = 0; kind < 2; ++kind) {
    const std::vector<int>& rings = of_kind[kind];
    for (std::size_t first = 0; first < rings.size(); first += tile_size) {
      Tile& tile = tiles.emplace_back(Tile{{}, kind});
      for (int t = 0; t < tile_size; ++t) tile.rings[t] = rings[std::min(first + t, rings.size() - 1)];
    }
    for (int mode = 1; mode <= sectors / 2; ++mode) {
      const double scale = std::sqrt((2 * mode == sectors ? 1.0 : 2.0) * regular_sectors / sectors);
      for (int plane = 0; plane < sectors; ++plane) {
        for (int field = 0; field < 2; ++field) {
          const double phase = 2 * pi * mode * (plane + 0.5 * kind) / sectors - (field + kind) * pi / 2;
          const int batch = (mode - 1) / width, lane = field * width + (mode - 1) % width;
          waves[((kind * batches + batch) * sectors + plane) * lanes + lane] = scale * std::cos(phase);
          transposed[(((kind * runs + plane / lanes) * batches + batch) * lanes + lane) * lanes + plane % lanes] =
              scale * std::cos(phase);
        }
      }
    }
  }
  tiles_ = to_device("fourier::tiles", tiles);
  members_ = to_device("fourier::members", members);
  waves_ = to_device("fourier::waves", waves);
  transposed_ = to_device("fourier::transposed_waves", transposed);
}

void RingTransform::forward(const Vector& x) const {
  const RingTransform self = *this;
  Kokkos::parallel_for(
      "fourier::forward", Range(0, tiles_.extent_int(0)), KOKKOS_LAMBDA(int index) {
        const Tile tile = self.tiles_(index);
        const int sectors = self.sectors_;
        const auto value = [&](int t, int plane) {
          const int unknown = self.members_(tile.rings[t] * sectors + plane);
          return unknown < 0 ? 0 : x(unknown);
        };
        for (int batch = 0; batch < self.batches; ++batch) {
          const TileSums sum =
              product(sectors, value, &self.waves_((tile.kind * self.batches + batch) * sectors * lanes));
          for (int t = 0; t < tile_size; ++t) {
            BatchedLdl::Pair& pair = self.spectrum(batch * self.rings_ + tile.rings[t]);
            for (int l = 0; l < lanes; ++l) lane_of(pair, l) = sum.at[t][l];
          }
        }
      });
}

void RingTransform::backward(const Vector& x) const {
  const RingTransform self = *this;
  Kokkos::deep_copy(x, 0.0);
  Kokkos::parallel_for(
      "fourier::backward", Range(0, tiles_.extent_int(0)), KOKKOS_LAMBDA(int index) {
        const Tile tile = self.tiles_(index);
        const int sectors = self.sectors_, runs = (sectors + lanes - 1) / lanes, fields = self.batches * lanes;
        const auto value = [&](int t, int k) {
          return lane_of(self.spectrum((k / lanes) * self.rings_ + tile.rings[t]), k % lanes);
        };
        for (int run = 0; run < runs; ++run) {
          const TileSums sum = product(fields, value, &self.transposed_((tile.kind * runs + run) * fields * lanes));
          for (int t = 0; t < tile_size; ++t) {
            for (int l = 0; l < lanes && run * lanes + l < sectors; ++l) {
              const int unknown = self.members_(tile.rings[t] * sectors + run * lanes + l);
              if (unknown >= 0) x(unknown) = sum.at[t][l];
            }
          }
        }
      });
}

}  // namespace volute
