#include "src/linear/swept/ring_transform.hpp"

#include <algorithm>
#include <array>

namespace volute {
namespace {

constexpr int width = lanes::width, tile_size = RingTransform::Tile::size;
using Pair = lanes::Pair;

/// Adds left(t, field) * right[field][lane] to each ring's sums.
template <class Left>
KOKKOS_FORCEINLINE_FUNCTION void add_products(Pair* sums, const Left& left, const double* right) {
  for (int t = 0; t < tile_size; ++t) {
    const double first = left(t, 0), second = left(t, 1);
#pragma omp simd
    for (int l = 0; l < width; ++l) sums[t].first.at[l] += first * right[l];
#pragma omp simd
    for (int l = 0; l < width; ++l) sums[t].second.at[l] += second * right[width + l];
  }
}

KOKKOS_INLINE_FUNCTION int runs_of(int planes) { return (planes + width - 1) / width; }

}  // namespace

RingTransform::RingTransform(const Unknowns& unknowns, const RingModes& modes)
    : batches((modes.pairs() + width - 1) / width),
      spectrum("fourier::spectrum", batches * unknowns.rings.owned),
      planes_(modes.mirrored ? modes.sectors / 2 + 1 : modes.sectors),
      rings_(unknowns.rings.owned) {
  std::vector<Twins> members(rings_ * planes_);
  std::array<std::vector<int>, 2> of_kind;
  for (int unknown = 0; unknown < unknowns.indices.owned; ++unknown) {
    const RingSlot slot = unknowns.slots[unknown];
    if (slot.ring < 0) continue;
    const int ring = slot.ring, kind = slot.azimuthal ? 1 : 0;
    const int mirror = modes.mirrored ? (modes.sectors - kind - slot.plane) % modes.sectors : slot.plane;
    Twins& twins = members[ring * planes_ + std::min<int>(slot.plane, mirror)];
    (slot.plane <= mirror ? twins.here : twins.mirrored) = unknown;
    if (of_kind[kind].empty() || of_kind[kind].back() != ring) of_kind[kind].push_back(ring);
  }
  const int runs = runs_of(planes_), padded = batches * width;
  std::vector<Tile> tiles;
  std::vector<double> waves(2 * batches * planes_ * 2 * width), transposed(2 * runs * padded * 2 * width);
  for (int kind = 0; kind < 2; ++kind) {
    const std::vector<int>& rings = of_kind[kind];
    for (std::size_t first = 0; first < rings.size(); first += tile_size) {
      Tile& tile = tiles.emplace_back(Tile{{}, kind});
      for (int t = 0; t < tile_size; ++t) tile.rings[t] = rings[std::min(first + t, rings.size() - 1)];
    }
    for (int m = 0; m < modes.pairs(); ++m) {
      for (int plane = 0; plane < planes_; ++plane) {
        for (int field = 0; field < 2; ++field) {
          const double wave = modes.waves[modes.place(kind, m, field, plane)];
          waves[(((kind * batches + m / width) * planes_ + plane) * 2 + field) * width + m % width] = wave;
          transposed[(((kind * runs + plane / width) * padded + m) * 2 + field) * width + plane % width] = wave;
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
      "fourier::forward", UnevenRange(0, tiles_.extent_int(0)), KOKKOS_LAMBDA(int index) {
        constexpr int chunk = 48;  // Planes
        const Tile tile = self.tiles_(index);
        const double sign = tile.kind == 0 ? 1 : -1;
        for (int first = 0; first < self.planes_; first += chunk) {
          const int count = self.planes_ - first < chunk ? self.planes_ - first : chunk;
          double folded[chunk][tile_size][2];
          for (int t = 0; t < tile_size; ++t) {
            for (int k = 0; k < count; ++k) {
              const Twins twins = self.members_(tile.rings[t] * self.planes_ + first + k);
              const double here = twins.here < 0 ? 0 : x(twins.here);
              const double mirrored = twins.mirrored < 0 ? 0 : sign * x(twins.mirrored);
              folded[k][t][0] = here + mirrored;
              folded[k][t][1] = here - mirrored;
            }
          }
          for (int batch = 0; batch < self.batches; ++batch) {
            Pair* const spectrum_of = &self.spectrum(batch * self.rings_);
            const double* waves = &self.waves_(((tile.kind * self.batches + batch) * self.planes_ + first) * 2 * width);
            Pair sums[tile_size];
            for (int t = 0; t < tile_size && first > 0; ++t) sums[t] = spectrum_of[tile.rings[t]];
            for (int k = 0; k < count; ++k)
              add_products(
                  sums, [&](int t, int field) { return folded[k][t][field]; }, waves + k * 2 * width);
            for (int t = 0; t < tile_size; ++t) spectrum_of[tile.rings[t]] = sums[t];
          }
        }
      });
}

void RingTransform::backward(const Vector& x) const {
  const RingTransform self = *this;
  Kokkos::deep_copy(x, 0.0);
  Kokkos::parallel_for(
      "fourier::backward", UnevenRange(0, tiles_.extent_int(0)), KOKKOS_LAMBDA(int index) {
        const Tile tile = self.tiles_(index);
        const double sign = tile.kind == 0 ? 1 : -1;
        const int runs = runs_of(self.planes_), modes = self.batches * width;
        for (int run = 0; run < runs; ++run) {
          const double* waves = &self.transposed_((tile.kind * runs + run) * modes * 2 * width);
          Pair sums[tile_size];
          for (int batch = 0; batch < self.batches; ++batch) {
            const Pair* const spectrum_of = &self.spectrum(batch * self.rings_);
            for (int m = 0; m < width; ++m, waves += 2 * width) {
              const auto amplitude = [&](int t, int field) {
                const Pair& pair = spectrum_of[tile.rings[t]];
                return (field == 0 ? pair.first : pair.second).at[m];
              };
              add_products(sums, amplitude, waves);
            }
          }
          for (int t = 0; t < tile_size; ++t) {
            const Pair sum = sums[t];
            for (int l = 0; l < width && run * width + l < self.planes_; ++l) {
              const Twins twins = self.members_(tile.rings[t] * self.planes_ + run * width + l);
              if (twins.here >= 0) x(twins.here) = sum.first.at[l] + sum.second.at[l];
              if (twins.mirrored >= 0) x(twins.mirrored) = sign * (sum.first.at[l] - sum.second.at[l]);
            }
          }
        }
      });
}

}  // namespace volute
