#include "physics/thermal/peak_recovery.hpp"

namespace volute {

PeakRecovery::PeakRecovery(const Subdomain& subdomain, Complete complete) : complete_(std::move(complete)) {
  const int nodes = subdomain.thermal.indices.size();
  std::vector<double> spans(nodes), sides(nodes);
  const Groups<Edge> edges = group_by<Edge>(nodes, [&](const auto& add) {
    for (std::size_t c = 0; c < subdomain.conductors.size(); ++c) {
      const ConductorRecord& cell = subdomain.conductors[c];
      const bool layered = cell.follows_turns && subdomain.cells[c].type == CellType::hexahedron;
      if (subdomain.cells[c].region != Region::bundled || !layered) continue;
      for (const auto& [a, b] : cell_shape(subdomain.cells[c].type).edges) {
        const double span = cell.layer[b] - cell.layer[a];
        if (std::abs(span) < 0.5 || std::abs(cell.angle[a] - cell.angle[b]) > 1e-6 ||
            std::min(cell.temperature[a], cell.temperature[b]) < 0)
          continue;
        add(cell.temperature[a], Edge{cell.temperature[b], span});
        add(cell.temperature[b], Edge{cell.temperature[a], -span});
      }
    }
  });
  for (int node = 0; node < nodes; ++node) {
    for (const Edge& edge : edges[node]) {
      spans[node] += std::abs(edge.span);
      sides[node] += edge.span > 0 ? 1 : -1;
    }
  }
  const auto completed = [&](const std::vector<double>& shares) {
    const Vector values = to_device("peak_recovery::shares", shares);
    complete_(values);
    return to_host(values);
  };
  std::vector<double> weights = completed(spans);
  sides = completed(sides);
  for (int node = 0; node < nodes; ++node)
    weights[node] = weights[node] > 0 && sides[node] == 0 ? 2 / weights[node] : 0;
  weights_ = to_device("peak_recovery::weights", weights);
  edge_start_ = to_device("peak_recovery::edge_start", edges.start);
  edges_ = to_device("peak_recovery::edges", edges.items);
}

Vector PeakRecovery::curvature(const Vector& rise) const {
  Vector result("peak_recovery::curvature", rise.extent(0));
  const auto start = edge_start_;
  const auto edges = edges_;
  const auto weights = weights_;
  Kokkos::parallel_for(
      "peak_recovery::curvature", Range(0, rise.extent_int(0)), KOKKOS_LAMBDA(int node) {
        for (int e = start(node); e < start(node + 1); ++e) {
          result(node) += weights(node) * (rise(edges(e).other) - rise(node)) / ::fabs(edges(e).span);
        }
      });
  complete_(result);
  return result;
}

double PeakRecovery::peak_rise(const Vector& rise, const Vector& curvature) const {
  const auto start = edge_start_;
  const auto edges = edges_;
  double peak = 0;
  Kokkos::parallel_reduce(
      "peak_recovery::peak_rise", Range(0, rise.extent_int(0)),
      KOKKOS_LAMBDA(int node, double& most) {
        most = greater(most, rise(node));
        for (int e = start(node); e < start(node + 1); ++e) {
          const Edge edge = edges(e);
          if (edge.span <= 1) continue;
          const BundleProfile profile(rise(node), rise(edge.other), edge.span, curvature(node), curvature(edge.other));
          most = greater(most, profile.peak(0, edge.span));
        }
      },
      Kokkos::Max<double>(peak));
  return peak;
}

}  // namespace volute
