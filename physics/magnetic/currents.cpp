#include "physics/magnetic/currents.hpp"

namespace volute {
namespace {

Array<SeamMean> average_in_seam(const Cells& cells) {
  Array<SeamMean> means("currents::seam_means", cells.conductor_count);
  Kokkos::parallel_for(
      "currents::seam_means", Range(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        SeamMean& mean = means(c);
        mean.used = cells.conductors(c).in_seam && cells.records(c).region == Region::bundled;
        if (!mean.used) return;
        const ReferenceCell& reference = cells.reference(c);
        const ConductorRecord& layers = cells.conductors(c);
        // With the root of the cell's angle, what it adds to the bundle's resistance is the same for any seam.
        for (int a = 0; layers.strands > 1 && a < reference.nodes; ++a)
          mean.kept = ::fmax(mean.kept, ::sqrt(::fabs(layers.angle[a] - layers.angle[0]) / layers.strands));
        double volume = 0;
        for (int q = 0; q < reference.points; ++q) {
          const Mat3 jacobian = at<double>(cells.jacobians(c), q);
          volume += reference.weight[q] * determinant(jacobian);
          for (int m = 0; m < max_modes; ++m)
            mean.across[m] += reference.weight[q] * (jacobian * reference.current_mode[q][m]).x;
        }
        for (double& value : mean.across.at) value /= volume;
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
