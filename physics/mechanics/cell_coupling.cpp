#include "physics/mechanics/cell_coupling.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "physics/winding/tape_pieces.hpp"

namespace volute {
namespace {

/// Of the rise in a cell: its mean, and in a bundle its change for each turn [K].
struct Warmth {
  double mean{}, slope{};
};

Array<Warmth> warmth_of(const Cells& cells, const Vector& rise) {
  Array<Warmth> result("mechanics::warmth", cells.conductor_count);
  Kokkos::parallel_for(
      "mechanics::warmth", Range(0, rise.extent(0) > 0 ? cells.conductor_count : 0), KOKKOS_LAMBDA(int c) {
        const AtNodes nodal = cells.nodal_rise(c, rise);
        const double* const layer = cells.conductors(c).layer;
        const int nodes = cells.reference(c).nodes;
        double mean = 0, middle = 0, moment = 0, spread = 0;
        for (int a = 0; a < nodes; ++a) mean += nodal.at[a] / nodes, middle += layer[a] / nodes;
        for (int a = 0; a < nodes; ++a) {
          moment += nodal.at[a] * (layer[a] - middle);
          spread += (layer[a] - middle) * (layer[a] - middle);
        }
        result(c) = {mean, cells.records(c).region == Region::bundled && spread > 0 ? moment / spread : 0};
      });
  return result;
}

/// A volume, and its product with each number of a RingLoad.
using Integrals = std::array<double, 7>;

/// The pancake whose ring or overband a cell is part of, from 0; or -1.
int pancake_beside(const Vec3& at, const std::vector<ElasticPancake>& pancakes) {
  int nearest = -1;
  double least = HUGE_VAL;
  for (int p = 0; p < static_cast<int>(pancakes.size()); ++p) {
    const ElasticPancake& each = pancakes[p];
    const double half = each.thickness(Body::winding) / 2, away = std::abs(at.x - each.inner_radius - half) - half;
    if (at.z > each.bottom && at.z < each.bottom + each.width && away < least) nearest = p, least = away;
  }
  return nearest;
}

/// The reversible loss of Ic under strain, of docs/mechanics.md.
double strain_factor(double strain) { return std::max(1 - 2962 * strain * strain, 0.05); }

}  // namespace

std::vector<std::vector<int>> layer_lines(const Subdomain& subdomain, const std::vector<ElasticPancake>& pancakes,
                                          const Collectives& ranks) {
  std::vector<int> first{0};
  for (const ElasticPancake& each : pancakes) first.push_back(first.back() + static_cast<int>(std::ceil(each.turns)));
  std::vector<double> starts(first.back());
  for (std::size_t c = 0; c < subdomain.conductors.size(); ++c) {
    const CellRecord& cell = subdomain.cells[c];
    if (!is_winding(cell.region) || subdomain.conductors[c].in_seam) continue;
    const int row = first[cell.pancake - 1] + pieces_of(cell, subdomain.conductors[c]).front().turn;
    starts[std::clamp(row, first[cell.pancake - 1], first[cell.pancake] - 1)] = 1;
  }
  ranks.max(starts.data(), first.back());
  std::vector<std::vector<int>> lines(pancakes.size());
  for (std::size_t p = 0; p < lines.size(); ++p) {
    for (int row = first[p]; row < first[p + 1]; ++row) {
      if (starts[row] > 0) lines[p].push_back(row - first[p]);
    }
  }
  return lines;
}

CellCoupling::Patch CellCoupling::winding_patch(int pancake, const std::vector<std::pair<int, double>>& turns) const {
  Patch patch{pancake, Body::winding};
  const double count = magnet_.pancakes[pancake].turns, pitch = magnet_.pancakes[pancake].pitch;
  for (const auto& [given, part] : turns) {
    const double turn = std::clamp<double>(given, 0, std::ceil(count) - 1);
    int ring = patch.shares.empty() ? magnet_.rings.start[pancake] : patch.shares.back().ring;
    while (magnet_.layer_of(pancake, ring) + magnet_.rings.items[ring].thickness / pitch / 2 <
           (turn + std::min(turn + 1, count)) / 2)
      ++ring;
    if (patch.shares.empty() || patch.shares.back().ring != ring) patch.shares.push_back({ring});
    patch.shares.back().part += part;
    patch.shares.back().turn += part * turn;
    patch.layer += part * (turn + 0.5);
  }
  for (Share& share : patch.shares) share.turn /= share.part > 0 ? share.part : 1;
  patch.spread = static_cast<double>(turns.size()) / std::sqrt(12.0);
  return patch;
}

CellCoupling::Patch CellCoupling::band_patch(int pancake, Body body) const {
  Patch patch{pancake, body, 0, 1};
  for (int ring = magnet_.rings.start[pancake]; ring < magnet_.rings.start[pancake + 1]; ++ring) {
    if (magnet_.rings.items[ring].body == body) patch.shares.push_back({ring, 1});
  }
  return patch;
}

CellCoupling::CellCoupling(const Subdomain& subdomain, const ElasticMagnet& magnet, const Collectives& ranks)
    : magnet_(magnet), ranks_(ranks), patch_of_(subdomain.conductors.size(), -1), volumes_(patch_of_.size()) {
  using Turns = std::vector<std::pair<int, double>>;
  std::map<std::tuple<int, Body, double, double, Turns>, int> known;
  for (std::size_t c = 0; c < patch_of_.size(); ++c) {
    const CellRecord& cell = subdomain.cells[c];
    const ReferenceCell& reference = reference_cell(cell.type);
    double low = HUGE_VAL, high = -HUGE_VAL, radius = 0;
    for (int a = 0; a < reference.nodes; ++a) {
      low = std::min(low, cell.corners[a].z), high = std::max(high, cell.corners[a].z);
      radius += std::hypot(cell.corners[a].x, cell.corners[a].y) / reference.nodes;
    }
    const bool is_wound = is_winding(cell.region);
    if (!is_wound && (cell.region != Region::terminal || cell.fitting == Fitting::plate)) continue;
    const int p = is_wound ? cell.pancake - 1 : pancake_beside({radius, 0, (low + high) / 2}, magnet.pancakes);
    if (p < 0) continue;
    const ElasticPancake& pancake = magnet.pancakes[p];
    Body body =
        radius < pancake.inner_radius + pancake.thickness(Body::winding) / 2 ? Body::inner_ring : Body::outer_ring;
    if (is_wound || cell.fitting == Fitting::overband) body = is_wound ? Body::winding : Body::overband;
    if (pancake.thickness(body) == 0) continue;
    Turns turns;
    for (const TapePiece& piece : is_wound ? pieces_of(cell, subdomain.conductors[c]) : std::vector<TapePiece>())
      turns.emplace_back(piece.turn, piece.share);
    const auto [entry, is_new] = known.try_emplace({p, body, low, high, turns}, static_cast<int>(patches_.size()));
    patch_of_[c] = entry->second;
    for (int q = 0; q < reference.points; ++q)
      volumes_[c] += reference.weight[q] * determinant(reference.jacobian(q, cell));
    if (!is_new) continue;
    Patch& patch = patches_.emplace_back(is_wound ? winding_patch(p, turns) : band_patch(p, body));
    const double from = (low - pancake.bottom) / pancake.width, to = (high - pancake.bottom) / pancake.width;
    patch.place = (from + to) / 2;
    patch.nodes = width_grid().shares(from, to);
  }
}

Deformation CellCoupling::deform(const Array<CellLoads>& loads, const Conductors& conductors,
                                 const Vector& rise) const {
  const double start = conductors.laws.initial_temperature;
  const auto forces = host_mirror(loads);
  const auto warmth = host_mirror(warmth_of(conductors.cells, rise));
  std::vector<Integrals> levels(patches_.size()), slopes(patches_.size());  // At a patch's middle, and for each turn
  for (std::size_t c = 0; c < patch_of_.size(); ++c) {
    if (patch_of_[c] < 0) continue;
    const Patch& patch = patches_[patch_of_[c]];
    const Laminate& material = magnet_.pancakes[patch.pancake].material(patch.body);
    const double middle = start + warmth(c).mean, half = warmth(c).slope * patch.spread, volume = volumes_[c];
    const Expansion in = material.expansion(middle - half), out = material.expansion(middle + half);
    const CellLoads& force = forces(c);
    const Integrals level{1,
                          force.stress_in(patch.layer - 0.5),
                          force.force.z / volume,
                          force.axial_field,
                          (in.hoop + out.hoop) / 2,
                          (in.radial + out.radial) / 2,
                          (in.tape + out.tape) / 2};
    const double across = 2 * patch.spread;
    const Integrals slope{0,
                          force.slope,
                          0,
                          0,
                          (out.hoop - in.hoop) / across,
                          (out.radial - in.radial) / across,
                          (out.tape - in.tape) / across};
    for (std::size_t k = 0; k < level.size(); ++k) {
      levels[patch_of_[c]][k] += volume * level[k];
      slopes[patch_of_[c]][k] += volume * slope[k];
    }
  }

  std::vector<RingLoad> on_rings = magnet_.at_rest(start);
  std::vector<Integrals> sums(on_rings.size());
  double largest_load = 0;
  for (std::size_t i = 0; i < patches_.size(); ++i) {
    const Patch& patch = patches_[i];
    largest_load = std::max(largest_load, levels[i][1] / levels[i][0]);
    for (const auto& [ring, part, turn] : patch.shares) {
      const double offset = patch.body == Body::winding ? turn + 0.5 - patch.layer : 0;
      for (int j = 0; j < width_nodes; ++j) {
        for (std::size_t k = 0; patch.nodes[j] > 0 && k < levels[i].size(); ++k)
          sums[ring * width_nodes + j][k] += part * patch.nodes[j] * (levels[i][k] + offset * slopes[i][k]);
      }
    }
  }
  ranks_.sum(sums[0].data(), static_cast<int>(sums.size() * sums[0].size()));
  for (std::size_t node = 0; node < sums.size(); ++node) {
    const auto mean = [&](int k) { return sums[node][k] / sums[node][0]; };
    if (sums[node][0] > 0) on_rings[node] = {mean(1), mean(2), mean(3), {mean(4), mean(5), mean(6)}};
  }
  Deformation result = magnet_.solve(on_rings);
  result.largest_load = ranks_.max(largest_load);
  return result;
}

double CellCoupling::emf_in(const Patch& patch, const std::vector<double>& rates) const {
  constexpr int points = PancakeDeformation::tilt_points;
  if (patch.body != Body::winding || rates.empty()) return 0;
  const ElasticPancake& pancake = magnet_.pancakes[patch.pancake];
  const double at = std::clamp(patch.layer / pancake.turns, 0.0, 1 - 1e-9) * (points - 1), part = at - std::floor(at);
  const double* const below = &rates[patch.pancake * points + static_cast<int>(at)];
  return ((1 - part) * below[0] + part * below[1]) * (patch.place - 0.5) * pancake.width;
}

void CellCoupling::impose(const Deformation& deformation, const std::vector<double>& rates,
                          const Conductors& conductors) const {
  std::vector<TapeMotion> of_patches(patches_.size()), of_cells(patch_of_.size());
  for (std::size_t i = 0; i < patches_.size(); ++i) {
    const Patch& patch = patches_[i];
    if (patch.body != Body::winding) continue;
    const PancakeDeformation& own = deformation.pancakes[patch.pancake];
    of_patches[i] = {own.tilt_at(patch.layer, patch.place), strain_factor(own.at(patch.layer, patch.place).strain),
                     emf_in(patch, rates)};
  }
  for (std::size_t c = 0; c < patch_of_.size(); ++c) {
    if (patch_of_[c] >= 0) of_cells[c] = of_patches[patch_of_[c]];
  }
  assign(conductors.motions, of_cells);
}

double CellCoupling::power_of(const std::vector<double>& rates, const Array<CellLoads>& loads) const {
  const auto cells = host_mirror(loads);
  double power = 0;
  for (std::size_t c = 0; c < patch_of_.size(); ++c) {
    if (patch_of_[c] < 0 || patches_[patch_of_[c]].body != Body::winding) continue;
    const Patch& patch = patches_[patch_of_[c]];
    const ElasticPancake& pancake = magnet_.pancakes[patch.pancake];
    power += emf_in(patch, rates) * cells(c).turning / (pancake.inner_radius + patch.layer * pancake.pitch);
  }
  return ranks_.sum(power);
}

void CellCoupling::add_stresses(const Deformation& deformation, std::vector<CellFields>& fields) const {
  for (std::size_t c = 0; c < patch_of_.size(); ++c) {
    if (patch_of_[c] < 0 || patches_[patch_of_[c]].body != Body::winding) continue;
    const Patch& patch = patches_[patch_of_[c]];
    const Stresses here = deformation.pancakes[patch.pancake].at(patch.layer, patch.place);
    std::copy_n(std::array{here.hoop, here.radial, here.axial, here.strain, here.displacement, here.parted}.begin(),
                std::size(fields[c].mechanics), fields[c].mechanics);
  }
}

}  // namespace volute
