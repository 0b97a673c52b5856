#include "physics/instruments/winding_loads.hpp"

#include <algorithm>
#include <map>

#include "physics/winding/tape_pieces.hpp"

namespace volute {
namespace {

/// The gradient of the angle about the pancake's axis, in turns and anticlockwise [1/m]. It is that of the mesh's own
/// angle, whose gradient in the reference cell is given, or of the polar one in a mesh that has none.
KOKKOS_INLINE_FUNCTION Vec3 turns_per_length(const PancakeFrame& frame, const Vec3& at, const Mat3& jacobian,
                                             const Vec3& angle_gradient) {
  const Vec3 outward = frame.outward(at), around = cross(Vec3{0, 0, 1}, outward);
  if (norm(angle_gradient) < 1e-9) return (1 / (2 * pi * dot(outward, outward))) * around;
  const Vec3 gradient = inverse_transpose(jacobian) * angle_gradient;
  return ::copysign(1.0, dot(gradient, around)) * gradient;
}

KOKKOS_INLINE_FUNCTION CellLoads loads_on(const Conductors& conductors, int c, const PancakeFrame& frame,
                                          const Solution& solution) {
  const CellRecord& cell = conductors.cells.records(c);
  const ReferenceCell& reference = conductors.cells.reference(c);
  const ConductorRecord& record = conductors.cells.conductors(c);
  const double* const layer = record.layer;
  double circulations[max_edges];
  conductors.cells.circulations(c, solution.h, circulations);
  const Modes modes = conductors.currents.of_cell(c, solution.h);
  CellLoads loads;
  for (int a = 0; a < reference.nodes; ++a) loads.middle += layer[a] / reference.nodes;
  double spread = 0, offsets = 0;
  for (int q = 0; q < reference.points; ++q) {
    const MappedPoint point = reference.map(q, cell);
    const Mat3& jacobian = point.jacobian;
    const double volume = reference.weight[q] * determinant(jacobian);
    const Vec3 at = point.position, j = current_density(reference, q, jacobian, modes);
    const Vec3 b = mu0 * edge_field(reference, q, jacobian, circulations) + Vec3{0, 0, solution.background};
    loads.force += volume * cross(j, b);
    loads.azimuthal_current +=
        volume * dot(j, turns_per_length(frame, at, jacobian, reference.gradient_of(q, record.angle))) / frame.turns;
    // Biot and Savart's 1 / distance^3, less its mean over the tape's width.
    const double squared = at.x * at.x + at.y * at.y, distance = norm(at);
    if (squared > 0) {
      const double mean = (frame.top / ::sqrt(squared + frame.top * frame.top) -
                           frame.bottom / ::sqrt(squared + frame.bottom * frame.bottom)) /
                          (squared * (frame.top - frame.bottom));
      loads.screening_field += mu0 / (4 * pi) * volume * cross(at, j).z * (1 / (distance * distance * distance) - mean);
    }
    if (frame.on_straight(at)) continue;
    const double stress = b.z * cross(frame.outward(at), j).z, offset = reference.value_of(q, layer) - loads.middle;
    loads.bent_volume += volume;
    loads.stress += volume * stress;
    loads.slope += volume * stress * offset;
    offsets += volume * offset;
    spread += volume * offset * offset;
  }
  // Two Gauss points fall short of the mean of a direction that turns, and unequal sectors would not cancel that.
  if (const double half = cell.arc().half; half > 0) {
    const double exact = ::sin(half) / half / ::cos(half / ::sqrt(3.0));
    loads.force = {exact * loads.force.x, exact * loads.force.y, loads.force.z};
  }
  if (loads.bent_volume == 0) return loads;
  loads.stress /= loads.bent_volume;
  spread -= offsets * offsets / loads.bent_volume;
  loads.slope = cell.region == Region::bundled && spread > 0 ? (loads.slope - loads.stress * offsets) / spread : 0;
  loads.middle += offsets / loads.bent_volume;
  return loads;
}

}  // namespace

Array<CellLoads> winding_loads(const Conductors& conductors, const Array<PancakeFrame>& frames,
                               const Solution& solution) {
  Array<CellLoads> loads("instruments::loads", conductors.cells.conductor_count);
  Kokkos::parallel_for(
      "instruments::loads", UnevenRange(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = conductors.cells.records(c);
        if (is_winding(cell.region)) loads(c) = loads_on(conductors, c, frames(cell.pancake - 1), solution);
      });
  return loads;
}

TurnStresses::TurnStresses(const Subdomain& subdomain, const std::vector<PancakeFrame>& frames)
    : span_of_(subdomain.conductors.size(), -1) {
  const std::vector<int> first_row = first_turn_rows(frames);
  for (int pancake = 1; pancake < static_cast<int>(first_row.size()); ++pancake) {
    for (int turn = 0; turn < first_row[pancake] - first_row[pancake - 1]; ++turn) rows_.push_back({pancake, turn});
  }
  std::map<std::vector<std::pair<int, double>>, int> spans;
  for (std::size_t c = 0; c < span_of_.size(); ++c) {
    const CellRecord& cell = subdomain.cells[c];
    if (!is_winding(cell.region)) continue;
    const int first = first_row[cell.pancake - 1], last = first_row[cell.pancake] - 1;
    std::vector<std::pair<int, double>> span;
    for (const TapePiece& piece : pieces_of(cell, subdomain.conductors[c]))
      span.emplace_back(std::clamp(first + piece.turn, first, last), piece.share);
    const auto [entry, is_new] = spans.try_emplace(span, shares_.size());
    span_of_[c] = entry->second;
    if (!is_new) continue;
    for (const auto& [row, part] : span) shares_.items.push_back({row, part});
    shares_.close();
  }
}

std::vector<TurnStress> TurnStresses::of(const Array<CellLoads>& loads, const Collectives& ranks) const {
  const int count = static_cast<int>(rows_.size());
  std::vector<double> integral(count), volume(count), peak(count, -HUGE_VAL);
  const auto cells = host_mirror(loads);
  for (std::size_t c = 0; c < span_of_.size(); ++c) {
    if (span_of_[c] < 0 || cells(c).bent_volume == 0) continue;
    for (const auto [row, part] : shares_[span_of_[c]]) {
      const double stress = cells(c).stress_in(rows_[row].turn);
      integral[row] += part * cells(c).bent_volume * stress;
      volume[row] += part * cells(c).bent_volume;
      peak[row] = std::max(peak[row], stress);
    }
  }
  ranks.sum(integral.data(), count);
  ranks.sum(volume.data(), count);
  ranks.max(peak.data(), count);
  std::vector<TurnStress> turns = rows_;
  for (int row = 0; row < count; ++row) {
    turns[row].mean = volume[row] > 0 ? integral[row] / volume[row] : 0;
    turns[row].peak = peak[row];
  }
  return turns;
}

}  // namespace volute
