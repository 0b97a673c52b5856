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

KOKKOS_INLINE_FUNCTION WindingLoads::Levers levers_of(const Cells& cells, int c, const PancakeFrame& frame) {
  const CellRecord& cell = cells.records(c);
  const ReferenceCell& reference = cells.reference(c);
  const ConductorRecord& record = cells.conductors(c);
  WindingLoads::Levers levers;
  for (int point = 0; point < max_points; ++point) {
    const int q = point < reference.points ? point : 0;
    const MappedPoint mapped = reference.map(q, cell);
    const Mat3& jacobian = mapped.jacobian;
    const Mat3 axes = tape_frame(inverse_transpose(jacobian) * reference.gradient_of(q, record.layer));
    const double volume = reference.weight[point] * determinant(jacobian);
    const Vec3 at = mapped.position, outward = frame.on_straight(at) ? Vec3{} : frame.outward(at);
    store(levers.across, point, axes.a);
    levers.outward_x[point] = outward.x;
    levers.outward_y[point] = outward.y;
    // Biot and Savart's 1 / distance^3, less its mean over the tape's width.
    const double squared = at.x * at.x + at.y * at.y, distance = norm(at);
    const double mean = (frame.top / ::sqrt(squared + frame.top * frame.top) -
                         frame.bottom / ::sqrt(squared + frame.bottom * frame.bottom)) /
                        (squared * (frame.top - frame.bottom));
    const double reach = squared > 0 ? 1 / (distance * distance * distance) - mean : 0;
    const Vec3 turning = turns_per_length(frame, at, jacobian, reference.gradient_of(q, record.angle));
    for (int m = 0; m < max_modes; ++m) {
      const Vec3 current = reference.weight[point] * (jacobian * reference.current_mode[q][m]);
      levers.azimuthal_current[m] += dot(current, turning) / frame.turns;
      levers.screening_field[m] += mu0 / (4 * pi) * cross(at, current).z * reach;
    }
    if (frame.on_straight(at)) continue;
    levers.bent_volume += volume;
    levers.middle += volume * reference.value_of(q, record.layer);
  }
  // Two Gauss points fall short of the mean of a direction that turns, and unequal sectors would not cancel that.
  if (const double half = cell.arc().half; half > 0) levers.exact = ::sin(half) / half / ::cos(half / ::sqrt(3.0));
  if (levers.bent_volume > 0) levers.middle /= levers.bent_volume;
  return levers;
}

KOKKOS_INLINE_FUNCTION CellLoads loads_on(const Conductors& conductors, int c, const WindingLoads::Levers& levers,
                                          const Solution& solution) {
  const PackedBases& bases = conductors.cells.bases(c);
  double circulations[max_edges];
  conductors.cells.circulations(c, solution.h, circulations);
  const Modes modes = conductors.currents.of_cell(c, solution.h);
  Vec3Of<Pack> force;
  Pack stresses{}, slopes{}, spreads{}, fields{}, turnings{};
  for (int q = 0; q < bases.points; q += pack_width) {
    const Mat3Of<Pack> jacobian = at(conductors.cells.jacobians(c), q), axes = axes_of_tape(at(levers.across, q));
    const Pack volume = at(bases.weight, q) * determinant(jacobian);
    Vec3Of<Pack> h = conductors.coils.at_point(c, q, solution.h);
    for (int e = 0; e < max_edges; ++e) h += circulations[e] * at(bases.edge_function[e], q);
    Vec3Of<Pack> b = mu0 * (axes * (inverse_transpose(jacobian) * h));
    b.z += solution.background;
    const Vec3Of<Pack> j = axes * current_density(bases, q, jacobian, modes);
    force += volume * cross(j, b);
    const Pack x = at(levers.outward_x, q), y = at(levers.outward_y, q), turning = x * j.y - y * j.x,
               stress = b.z * turning;
    fields += volume * b.z;
    turnings += volume * turning;
    const Pack offset = bases.value_of(q, conductors.cells.conductors(c).layer) - levers.middle;
    stresses += volume * stress;
    slopes += volume * stress * offset;
    spreads += x * x + y * y > 0 ? volume * offset * offset : Pack{};
  }
  CellLoads loads{{levers.exact * sum_of_lanes(force.x), levers.exact * sum_of_lanes(force.y), sum_of_lanes(force.z)}};
  for (int m = 0; m < max_modes; ++m) {
    loads.screening_field += levers.screening_field[m] * modes[m];
    loads.azimuthal_current += levers.azimuthal_current[m] * modes[m];
  }
  if (levers.bent_volume == 0) return loads;
  const double spread = sum_of_lanes(spreads);
  loads.bent_volume = levers.bent_volume;
  loads.middle = levers.middle;
  loads.axial_field = sum_of_lanes(fields) / levers.bent_volume;
  loads.turning = sum_of_lanes(turnings);
  loads.stress = sum_of_lanes(stresses) / levers.bent_volume;
  loads.slope = conductors.cells.records(c).region == Region::bundled && spread > 0 ? sum_of_lanes(slopes) / spread : 0;
  return loads;
}

Array<WindingLoads::Levers> find_levers(const Cells& cells, const Array<PancakeFrame>& frames) {
  Array<WindingLoads::Levers> levers("instruments::levers", cells.conductor_count);
  Kokkos::parallel_for(
      "instruments::levers", UnevenRange(0, cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = cells.records(c);
        if (is_winding(cell.region)) levers(c) = levers_of(cells, c, frames(cell.pancake - 1));
      });
  return levers;
}

}  // namespace

WindingLoads::WindingLoads(const Cells& cells, const std::vector<PancakeFrame>& frames)
    : levers_(find_levers(cells, to_device("instruments::frames", frames))),
      loads_("instruments::loads", cells.conductor_count) {}

Array<CellLoads> WindingLoads::of(const Conductors& conductors, const Solution& solution) const {
  const Array<Levers> levers = levers_;
  Array<CellLoads> loads = loads_;
  Kokkos::parallel_for(
      "instruments::loads", UnevenRange(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        if (is_winding(conductors.cells.records(c).region)) loads(c) = loads_on(conductors, c, levers(c), solution);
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

std::vector<TurnStress> TurnStresses::of(const Array<CellLoads>& loads, const Collectives& ranks,
                                         bool with_peaks) const {
  const int count = static_cast<int>(rows_.size());
  std::vector<double> integral(count), volume(count), peak(count, -HUGE_VAL);
  const auto cells = host_mirror(loads);
  // The cells of a span are summed first, since a bundle has many turns.
  struct Line {
    double volume{}, level{}, slope{};  ///< The last two times the first, with the level at turn 0
  };
  std::vector<Line> sums(shares_.size());
  for (std::size_t c = 0; c < span_of_.size(); ++c) {
    if (span_of_[c] < 0 || cells(c).bent_volume == 0) continue;
    const CellLoads& cell = cells(c);
    Line& sum = sums[span_of_[c]];
    sum = {sum.volume + cell.bent_volume, sum.level + cell.bent_volume * cell.stress_in(0),
           sum.slope + cell.bent_volume * cell.slope};
    if (!with_peaks) continue;
    for (const auto [row, part] : shares_[span_of_[c]])
      peak[row] = std::max(peak[row], cell.stress_in(rows_[row].turn));
  }
  for (int span = 0; span < shares_.size(); ++span) {
    for (const auto [row, part] : shares_[span]) {
      integral[row] += part * (sums[span].level + sums[span].slope * rows_[row].turn);
      volume[row] += part * sums[span].volume;
    }
  }
  ranks.sum(integral.data(), count);
  ranks.sum(volume.data(), count);
  if (with_peaks) ranks.max(peak.data(), count);
  std::vector<TurnStress> turns = rows_;
  for (int row = 0; row < count; ++row) {
    turns[row].mean = volume[row] > 0 ? integral[row] / volume[row] : 0;
    turns[row].is_bent = volume[row] > 0;
    turns[row].peak = peak[row];
  }
  return turns;
}

}  // namespace volute
