#include "physics/thermal/heaters.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/fem/cells.hpp"
#include "physics/winding/tape_pieces.hpp"

namespace volute {
namespace {

/// The heated volume of a cell, by node. In a bundle the nodes that are nearer to a heated turn take more of it.
AtNodes heated_volumes(const CellRecord& cell, const CellLayers& layers, const std::vector<TapePiece>& pieces,
                       const Heater& heater) {
  const ReferenceCell& reference = reference_cell(cell.type);
  const auto [low, high] = std::minmax_element(layers.layer, layers.layer + reference.nodes);
  AtNodes result;
  for (const TapePiece& piece : pieces) {
    const double share = piece.share_between(heater.from, heater.to);
    if (share == 0) continue;
    const double outward = pieces.size() > 1 ? std::clamp((piece.turn + 0.5 - *low) / (*high - *low), 0.01, 0.99) : 0.5;
    AtNodes weights;
    double volume = 0, total = 0;
    for (int q = 0; q < reference.points; ++q) {
      const double part = reference.weight[q] * determinant(reference.jacobian(q, cell));
      volume += part;
      for (int a = 0; a < reference.nodes; ++a) {
        const double place = (layers.layer[a] - *low) / (*high - *low);
        const double weight = part * reference.shape[q][a] * (place * outward + (1 - place) * (1 - outward));
        weights.at[a] += weight;
        total += weight;
      }
    }
    for (int a = 0; a < reference.nodes; ++a) result.at[a] += share * volume * weights.at[a] / total;
  }
  return result;
}

}  // namespace

Heaters::Heaters(const Subdomain& subdomain, std::vector<Heater> heaters, const Collectives& ranks)
    : heaters_(std::move(heaters)) {
  const int count = static_cast<int>(heaters_.size());
  std::vector<double> volumes(count);
  for (std::size_t c = 0; c < subdomain.conductors.size() && count > 0; ++c) {
    const CellRecord& cell = subdomain.cells[c];
    if (!is_winding(cell.region)) continue;
    const ConductorRecord& conductor = subdomain.conductors[c];
    const std::vector<TapePiece> pieces = pieces_of(cell, conductor);
    for (int h = 0; h < count; ++h) {
      if (heaters_[h].pancake != cell.pancake) continue;
      const AtNodes heated = heated_volumes(cell, conductor, pieces, heaters_[h]);
      for (int a = 0; a < max_nodes; ++a) {
        volumes[h] += heated.at[a];
        if (heated.at[a] > 0 && conductor.temperature[a] != prescribed)
          shares_.push_back({h, conductor.temperature[a], heated.at[a]});
      }
    }
  }
  ranks.sum(volumes.data(), count);
  for (Share& share : shares_) share.part /= volumes[share.heater];
}

double Heaters::turn_on(double time, const Vector& heating) const {
  const auto power_of = [&](const Heater& heater) {
    return heater.start < time && time < heater.end ? heater.power : 0;
  };
  std::vector<double> nodal(heating.extent(0));
  for (const Share& share : shares_) nodal[share.unknown] += share.part * power_of(heaters_[share.heater]);
  assign(heating, nodal);
  double total = 0;
  for (const Heater& heater : heaters_) total += power_of(heater);
  return total;
}

}  // namespace volute
