#include "discretization/partition/mesh_fields.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace volute {

FieldSites sites_of(const Topology& topology, const ThermalNumbering& thermal) {
  FieldSites sites{std::vector<EdgeSite>(topology.edges.size()), std::vector<CornerSite>(thermal.size(), {-1, -1})};
  for (int c = static_cast<int>(topology.cells.size()) - 1; c >= 0; --c) {
    const Topology::Cell& cell = topology.cells[c];
    int e = 0;
    for (const auto& [tail, head] : cell_shape(cell.type).edges) {
      sites.edges[cell.edges[e]] = {{cell.nodes[tail], cell.nodes[head]}, c, e};
      ++e;
    }
    for (int a = 0; a < max_nodes && thermal.size() > 0; ++a) {
      if (thermal.of_cell[c][a] != prescribed) sites.corners[thermal.of_cell[c][a]] = {c, c, a};
    }
  }
  return sites;
}

EdgeCirculations::EdgeCirculations(const MagneticNumbering& numbering, const std::vector<EdgeSite>& edges)
    : unknown_count_(numbering.size()) {
  for (const EdgeSite& site : edges) {
    for (const EdgeTerm& term : numbering.terms[site.cell]) {
      if (term.sign_on(site.edge) == 0) continue;
      const double weight =
          1.0 * term.sign_on(site.edge) * term.weight / (is_port(term.unknown) ? numbering.port_amperes : 1);
      const auto same = std::find_if(terms_.items.begin() + terms_.start.back(), terms_.items.end(),
                                     [&](const Term& other) { return other.unknown == term.unknown; });
      if (same == terms_.items.end()) {
        terms_.items.push_back({term.unknown, weight});
      } else {
        same->weight += weight;
      }
    }
    terms_.close();
  }
}

std::vector<double> EdgeCirculations::of(const std::vector<double>& unknowns,
                                         const std::vector<double>& port_currents) const {
  std::vector<double> circulations(terms_.size());
  for (int edge = 0; edge < terms_.size(); ++edge) {
    for (const auto [unknown, weight] : terms_[edge])
      circulations[edge] += weight * (is_port(unknown) ? port_currents.at(port_of(unknown)) : unknowns.at(unknown));
  }
  return circulations;
}

// An edge with one open unknown gives it. That finds the conductors' edges, the potential, and most cuts.
std::vector<double> EdgeCirculations::unknowns_for(const std::vector<double>& circulations,
                                                   const std::vector<double>& port_currents) const {
  struct Use {
    int edge;
    double weight;
  };
  std::vector<double> unknowns(unknown_count_), left = of(unknowns, port_currents);
  std::transform(circulations.begin(), circulations.end(), left.begin(), left.begin(), std::minus<>());
  const Groups<Use> uses = group_by<Use>(unknown_count_, [&](const auto& add) {
    for (int edge = 0; edge < terms_.size(); ++edge) {
      for (const auto [unknown, weight] : terms_[edge]) {
        if (!is_port(unknown)) add(unknown, Use{edge, weight});
      }
    }
  });
  std::vector<int> open(terms_.size()), ready;
  for (const Use& use : uses.items) ++open[use.edge];
  for (int edge = 0; edge < terms_.size(); ++edge) {
    if (open[edge] == 1) ready.push_back(edge);
  }
  std::vector<bool> known(unknown_count_);
  for (std::size_t next = 0; next < ready.size(); ++next) {
    const int edge = ready[next];
    for (const auto [unknown, weight] : terms_[edge]) {
      if (is_port(unknown) || known[unknown]) continue;
      known[unknown] = true;
      unknowns[unknown] = left[edge] / weight;
      for (const Use& use : uses[unknown]) {
        left[use.edge] -= use.weight * unknowns[unknown];
        if (--open[use.edge] == 1) ready.push_back(use.edge);
      }
    }
  }
  eliminate(left, known, unknowns);

  const std::vector<double> again = of(unknowns, port_currents);
  double size = 0, miss = 0;
  for (std::size_t edge = 0; edge < again.size(); ++edge) {
    size = std::max(size, std::abs(circulations[edge]));
    miss = std::max(miss, std::abs(circulations[edge] - again[edge]));
  }
  if (!(miss <= 1e-6 * size)) throw MeshError("the field has currents where the mesh allows none");
  return unknowns;
}

// Gauss and Jordan's method, for the few cuts that cross no edge alone. `left` is what they must give each edge.
void EdgeCirculations::eliminate(const std::vector<double>& left, const std::vector<bool>& known,
                                 std::vector<double>& unknowns) const {
  using Row = std::map<int, double>;
  constexpr int right_side = -1;
  const auto remove = [](Row& row, int unknown, const Row& pivot) {
    if (row.count(unknown) == 0) return;
    const double factor = row[unknown];
    for (const auto [column, value] : pivot) row[column] -= factor * value;
  };
  std::map<int, Row> pivots;
  const auto wanted = static_cast<std::size_t>(std::count(known.begin(), known.end(), false));
  for (int edge = 0; edge < terms_.size() && pivots.size() < wanted; ++edge) {
    Row row{{right_side, left[edge]}};
    for (const auto [unknown, weight] : terms_[edge]) {
      if (!is_port(unknown) && !known[unknown]) row[unknown] = weight;
    }
    for (const auto& [unknown, pivot] : pivots) remove(row, unknown, pivot);
    const auto largest = std::max_element(std::next(row.begin()), row.end(), [](const auto& a, const auto& b) {
      return std::abs(a.second) < std::abs(b.second);
    });
    if (largest == row.end() || std::abs(largest->second) < 1e-9) continue;
    const auto [unknown, weight] = *largest;
    for (auto& entry : row) entry.second /= weight;
    for (auto& pivot : pivots) remove(pivot.second, unknown, row);
    pivots[unknown] = row;
  }
  for (const auto& [unknown, row] : pivots) unknowns[unknown] = row.at(right_side);
}

}  // namespace volute
