#include "physics/magnetic/currents.hpp"

namespace volute {
namespace {

/// Summed over a seam of several sectors, J.n must not depend on the currents through the planes between them, or those
/// could short the bundle. So each cell counts its own two planes as if they lay this much further out [turns].
KOKKOS_INLINE_FUNCTION double shift_of_planes(const CellLayers& layers, int nodes) {
  double outermost = layers.layer[0];
  for (int a = 1; a < nodes; ++a) outermost = ::fmax(outermost, layers.layer[a]);
  return 0.5 - 0.5 / layers.strands - (::ceil(outermost - 1e-6) - outermost);
}

KOKKOS_INLINE_FUNCTION SeamMean mean_in_seam(const Cells& cells, int c) {
  const ReferenceCell& reference = cells.reference(c);
  const CellLayers& layers = cells.conductors(c);
  SeamMean mean{true};
  double volume = 0, turns = 0;  // The second is the integral of turns per metre
  for (int q = 0; q < reference.points; ++q) {
    const Mat3 jacobian = at<double>(cells.jacobians(c), q);
    const double part = reference.weight[q] * determinant(jacobian);
    volume += part;
    turns += part * norm(inverse_transpose(jacobian) * reference.gradient_of(q, layers.layer));
    for (int m = 0; m < max_modes; ++m)
      mean.across[m] += reference.weight[q] * (jacobian * reference.current_mode[q][m]).x;
  }
  for (int side = 0; layers.strands > 1 && side < reference.sides; ++side) {
    double angle = 0;
    for (int k = 1; k < reference.side_size[side]; ++k)
      angle = ::fmax(angle,
                     ::fabs(layers.angle[reference.side_nodes[side][k]] - layers.angle[reference.side_nodes[side][0]]));
    // With the root of the cell's angle, what is kept adds the same to the bundle's resistance for any seam.
    mean.kept = ::fmax(mean.kept, ::sqrt(angle / layers.strands));
    for (int m = 0; angle == 0 && m < max_modes; ++m)
      mean.across[m] += shift_of_planes(layers, reference.nodes) * mode_on_side(reference, m, side) * volume / turns;
  }
  for (double& value : mean.across.at) value /= volume;
  return mean;
}

Array<SeamMean> average_in_seam(const Cells& cells) {
  Array<SeamMean> means("currents::seam_means", cells.conductor_count);
  Kokkos::parallel_for(
      "currents::seam_means", Range(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        if (cells.conductors(c).in_seam && cells.records(c).region == Region::bundled)
          means(c) = mean_in_seam(cells, c);
      });
  return means;
}

/// What a term sends out through some sides it takes in through others, so they pair off.
Groups<CurrentPath> current_paths(const Subdomain& subdomain) {
  Groups<CurrentPath> paths;
  std::vector<std::uint8_t> in, out;
  for (std::size_t c = 0; c < subdomain.conductors.size(); ++c) {
    const CellType type = subdomain.cells[c].type;
    const int sides = side_count(type);
    const auto& incidence = cell_shape(type).incidence;
    for (const EdgeTerm& term : subdomain.terms[static_cast<int>(c)]) {
      if (!conducts(subdomain.cells[c].region)) break;
      in.clear();
      out.clear();
      for (int side = 0; side < sides; ++side) {
        int leaving = 0;
        for (int e = 0; e < max_edges; ++e) leaving += incidence[side][e] * term.sign_on(e);
        std::vector<std::uint8_t>& list = leaving > 0 ? out : in;
        list.insert(list.end(), std::abs(leaving), static_cast<std::uint8_t>(side + 1 < sides ? side : max_modes));
      }
      for (std::size_t k = 0; k < in.size(); ++k) paths.items.push_back({term.unknown, in[k], out[k], term.weight});
    }
    paths.close();
  }
  return paths;
}

}  // namespace

Currents::Currents(const Subdomain& subdomain, const Cells& cells)
    : per_ampere(cells.per_ampere), seam_means(average_in_seam(cells)) {
  const Groups<CurrentPath> by_cell = current_paths(subdomain);
  path_start = to_device("currents::path_start", by_cell.start);
  paths = to_device("currents::paths", by_cell.items);
}

}  // namespace volute
