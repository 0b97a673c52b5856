#include "physics/instruments/tape_margins.hpp"

#include <algorithm>

#include "physics/winding/tape_pieces.hpp"

namespace volute {
namespace {

/// At each Gauss point of a winding cell, times its volume [A m].
struct WeightedCurrents {
  int points{};  ///< 0 outside windings
  AtPoints along, critical;
};

Array<WeightedCurrents> weighted_currents(const Conductors& conductors, const Solution& solution) {
  Array<WeightedCurrents> result("margins::currents", conductors.cells.conductor_count);
  Kokkos::parallel_for(
      "margins::currents", UnevenRange(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        if (!is_winding(conductors.cells.records(c).region)) return;
        const PackedBases& bases = conductors.cells.bases(c);
        const Modes modes = conductors.currents.of_cell(c, solution.h);
        result(c).points = bases.points;
        for (int q = 0; q < bases.points; q += pack_width) {
          const Mat3Of<Pack> jacobian = at(conductors.cells.jacobians(c), q);
          const Pack volume = at(bases.weight, q) * determinant(jacobian);
          store(result(c).along, q, volume * current_density(bases, q, jacobian, modes).y);
          store(result(c).critical, q, volume * at(conductors.material(c).jc, q));
        }
      });
  return result;
}

}  // namespace

TapeMargins::TapeMargins(const Subdomain& subdomain, const Cells& cells, const std::vector<PancakeFrame>& frames,
                         const MagnetLaws& laws, const std::vector<Defect>& defects, const Collectives& ranks)
    : points_(subdomain, frames, ranks), lines_(points_.size()), tape_lengths_(points_.size()) {
  const auto turn_density = host_mirror(cells.turn_density);
  for (std::size_t c = 0; c < subdomain.conductors.size(); ++c) {
    const CellRecord& cell = subdomain.cells[c];
    if (!is_winding(cell.region)) continue;
    const ConductorRecord& record = subdomain.conductors[c];
    const PancakeFrame& frame = frames[cell.pancake - 1];
    const ReferenceCell& reference = reference_cell(cell.type);
    const auto weakest = weakest_sound_tape(pieces_of(cell, record), cell.pancake, laws, defects);
    for (int q = 0; q < reference.points; ++q) {
      const int index = points_.through(c, q);
      Line& line = lines_[index];
      line.pancake = cell.pancake;
      line.turn = std::clamp(std::floor(reference.value_of(q, record.layer)) + reference.value_of(q, record.angle), 0.0,
                             frame.turns);
      if (weakest) line.dip.lower({weakest->factor, std::max(0.0, weakest->turn.value_or(line.turn))});
      tape_lengths_[index] +=
          reference.weight[q] * determinant(reference.jacobian(q, cell)) * turn_density(c) / (frame.top - frame.bottom);
    }
  }
  points_.complete(tape_lengths_, ranks);
}

void TapeMargins::read(const Conductors& conductors, const Solution& solution, const Collectives& ranks,
                       std::vector<WindingReading>& pancakes) const {
  std::vector<double> along(lines_.size()), critical(lines_.size());
  const auto cells = host_mirror(weighted_currents(conductors, solution));
  for (std::size_t c = 0; c < cells.extent(0); ++c) {
    for (int q = 0; q < cells(c).points; ++q) {
      along[points_.through(c, q)] += cells(c).along[q];
      critical[points_.through(c, q)] += cells(c).critical[q];
    }
  }
  points_.complete(along, ranks);
  points_.complete(critical, ranks);
  for (std::size_t k = 0; k < lines_.size(); ++k) {
    const Line& line = lines_[k];
    WindingReading& pancake = pancakes[line.pancake - 1];
    pancake.critical_current.lower({critical[k] / tape_lengths_[k], line.turn});
    if (std::isfinite(line.dip.value))
      pancake.margin.lower({current_margin(along[k], line.dip.value * critical[k]), line.dip.turn});
  }
}

}  // namespace volute
