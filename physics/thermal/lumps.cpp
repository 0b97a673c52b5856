#include "physics/thermal/lumps.hpp"

#include "discretization/elements/reference_cell.hpp"

namespace volute {
namespace {

void fill(std::vector<Filling>& node, const Filling& more) {
  for (Filling& filling : node) {
    if (filling.solid != more.solid) continue;
    filling.volume += more.volume;
    return;
  }
  node.push_back(more);
}

}  // namespace

std::vector<Lump> lump_at_nodes(const Subdomain& subdomain, const MagnetLaws& laws, bool regular_only,
                                std::vector<Filling>& fillings) {
  std::vector<Lump> lumps(subdomain.thermal.indices.size());
  std::vector<std::vector<Filling>> by_node(lumps.size());
  for (std::size_t c = 0; c < subdomain.conductors.size(); ++c) {
    const CellRecord& cell = subdomain.cells[c];
    if (regular_only && !cell.regular) continue;
    const ReferenceCell& reference = reference_cell(cell.type);
    Lump unused;
    const auto at = [&](int node) -> Lump& {
      const int unknown = subdomain.conductors[c].temperature[node];
      return unknown == prescribed ? unused : lumps[unknown];
    };
    AtNodes volumes;
    for (int q = 0; q < reference.points; ++q) {
      const double volume = reference.weight[q] * determinant(reference.jacobian(q, cell));
      for (int a = 0; a < reference.nodes; ++a) volumes.at[a] += volume * reference.shape[q][a];
    }
    for (int a = 0; a < reference.nodes; ++a) {
      const int unknown = subdomain.conductors[c].temperature[a];
      if (unknown != prescribed) fill(by_node[unknown], {laws.parts[cell.part].solid, volumes.at[a]});
    }
    for (int side = 0; side < reference.sides; ++side) {
      const SideRole& role = subdomain.conductors[c].sides[side];
      const double share = reference.side_area(side, cell) / reference.side_size[side];
      for (int k = 0; k < reference.side_size[side]; ++k) {
        if (role.is(SideKind::bore)) at(reference.side_nodes[side][k]).bore_area += share;
        if (role.is(SideKind::face)) at(reference.side_nodes[side][k]).face_area += share;
        if (role.surface == Surface::rim) {
          at(reference.side_nodes[side][k]).rim_area += share * laws.parts[cell.part].rim_factor;
          at(reference.side_nodes[side][k]).rim_part = cell.part;
        }
        if (laws.cooler.cools(role)) at(reference.side_nodes[side][k]).cooler_share += share / laws.cooler.area;
      }
    }
  }
  for (std::size_t node = 0; node < lumps.size(); ++node) {
    const double cold_mass = lumps[node].cooler_share * laws.cooler.volume;
    if (cold_mass > 0) fill(by_node[node], {laws.cooler.solid, cold_mass});
    lumps[node].first = static_cast<int>(fillings.size());
    fillings.insert(fillings.end(), by_node[node].begin(), by_node[node].end());
    lumps[node].last = static_cast<int>(fillings.size());
  }
  return lumps;
}

}  // namespace volute
