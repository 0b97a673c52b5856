#include "physics/magnetic/currents.hpp"

namespace volute {
namespace {

Array<SeamMean> average_in_seam(const Cells& cells) {
  Array<SeamMean> means("currents::seam_means", cells.conductor_count);
  Kokkos::parallel_for(
      "currents::seam_means", Range(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        SeamMean& mean = means(c);
        for (const double angle : cells.conductors(c).angle) mean.used = mean.used || angle >= 1;
        mean.used = mean.used && cells.records(c).region == Region::bundled;
        if (!mean.used) return;
        const ReferenceCell& reference = cells.reference(c);
        double volume = 0;
        for (int q = 0; q < reference.points; ++q) {
          const Mat3& jacobian = cells.jacobians(c)[q];
          volume += reference.weight[q] * determinant(jacobian);
          for (int m = 0; m < max_modes; ++m)
            mean.across[m] += reference.weight[q] * (jacobian * reference.current_mode[q][m]).x;
        }
        for (double& value : mean.across.at) value /= volume;
      });
  return means;
}

}  // namespace

Currents::Currents(const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws)
    : term_start(cells.term_start), terms(cells.terms), seam_means(average_in_seam(cells)) {
  std::vector<TermCurrents> currents;
  std::vector<SideResistances> resistances(cells.conductor_count);
  for (int c = 0; c < cells.conductor_count; ++c) {
    const CellRecord& cell = subdomain.cells[c];
    const ReferenceCell& reference = reference_cell(cell.type);
    const auto& incidence = cell_shape(cell.type).incidence;
    for (const EdgeTerm& term : subdomain.terms[c]) {
      TermCurrents& current = currents.emplace_back();
      for (int side = 0; side + 1 < reference.sides; ++side) {
        int out = 0;
        for (int e = 0; e < max_edges; ++e) out += incidence[side][e] * Cells::sign_on(term, e);
        current.out[side] = static_cast<std::int8_t>(out);
      }
    }
    for (int side = 0; side < reference.sides; ++side) {
      if ((cell.tags[side] & side_tag::any_contact) == 0) continue;
      const ContactLaw& law =
          (cell.tags[side] & side_tag::terminal_contact) != 0 ? laws.terminal_contact : laws.turn_contact;
      resistances[c].at[side] = law.resistance / (2 * reference.side_area(side, cell.corners));
    }
  }
  of_term = to_device("currents::of_term", currents);
  contacts = to_device("currents::contacts", resistances);
}

}  // namespace volute
