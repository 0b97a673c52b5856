#include "physics/magnetic/currents.hpp"

namespace volute {

Currents::Currents(const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws)
    : term_start(cells.term_start), terms(cells.terms) {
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
