#include "physics/instruments/winding_survey.hpp"

#include <algorithm>
#include <numeric>

#include "physics/tape_pieces.hpp"
#include "physics/thermal/peak_recovery.hpp"

namespace volute {
namespace {

struct Entry {
  int pancake{};  ///< 0 outside windings
  WindingReading reading;
};

/// Inside a cell the hoop stress is taken as linear in the layer coordinate.
struct Loads {
  Vec3 force;
  double screening_field{};
  double bent_volume{};  ///< Where the tape does not run straight
  double stress{}, slope{}, middle{};

  KOKKOS_INLINE_FUNCTION double stress_in(double turn) const { return stress + slope * (turn + 0.5 - middle); }
};

KOKKOS_INLINE_FUNCTION Loads loads_on(const Conductors& conductors, int c, const PancakeFrame& frame,
                                      const Solution& solution) {
  const CellRecord& cell = conductors.cells.records(c);
  const ReferenceCell& reference = conductors.cells.reference(c);
  const double* const layer = conductors.cells.conductors(c).layer;
  double circulations[max_edges];
  conductors.cells.circulations(c, solution.x, solution.source, circulations);
  const Modes modes = conductors.currents.of_cell(c, solution.x, solution.source);
  Loads loads;
  for (int a = 0; a < reference.nodes; ++a) loads.middle += layer[a] / reference.nodes;
  double spread = 0, offsets = 0;
  for (int q = 0; q < reference.points; ++q) {
    const Mat3 jacobian = reference.jacobian(q, cell.corners);
    const double volume = reference.weight[q] * determinant(jacobian);
    const Vec3 at = reference.position(q, cell.corners), j = current_density(reference, q, jacobian, modes);
    const Vec3 b = mu0 * edge_field(reference, q, jacobian, circulations) + Vec3{0, 0, solution.background};
    loads.force += volume * cross(j, b);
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
  if (loads.bent_volume == 0) return loads;
  loads.stress /= loads.bent_volume;
  spread -= offsets * offsets / loads.bent_volume;
  loads.slope = cell.region == Region::bundled && spread > 0 ? (loads.slope - loads.stress * offsets) / spread : 0;
  loads.middle += offsets / loads.bent_volume;
  return loads;
}

/// With the peaks inside a bundle.
KOKKOS_INLINE_FUNCTION Peak hottest_in(const Cells& cells, int c, const Solution& solution, double first_turn,
                                       double last_turn) {
  const ReferenceCell& reference = cells.reference(c);
  const ConductorRecord& record = cells.conductors(c);
  const AtNodes rise = cells.nodal_rise(c, solution.rise), curvature = cells.nodal_rise(c, solution.curvature);
  const auto place = [&](double layer, double angle) {
    return ::fmax(first_turn, ::fmin(::floor(layer), last_turn)) + angle;
  };
  Peak peak;
  for (int side = 0; side < reference.sides; ++side) {
    for (int k = 0; k < reference.side_size[side]; ++k) {
      const int a = reference.side_nodes[side][k], b = reference.side_nodes[side][(k + 1) % reference.side_size[side]];
      peak.raise({rise.at[a], place(record.layer[a], record.angle[a])});
      const double span = record.layer[b] - record.layer[a];
      if (span < 1.5 || ::fabs(record.angle[a] - record.angle[b]) > 1e-6) continue;
      const BundleProfile profile(rise.at[a], rise.at[b], span, curvature.at[a], curvature.at[b]);
      peak.raise({profile.peak(0, span), place(record.layer[a] + profile.summit(0, span), record.angle[a])});
    }
  }
  return peak;
}

KOKKOS_INLINE_FUNCTION WindingReading reading_of(const Conductors& conductors, int c, const PancakeFrame& frame,
                                                 const Solution& solution) {
  const Cells& cells = conductors.cells;
  const ReferenceCell& reference = cells.reference(c);
  const ConductorRecord& record = cells.conductors(c);
  const Loads loads = loads_on(conductors, c, frame, solution);
  const AtNodes rise = cells.nodal_rise(c, solution.rise);
  WindingReading reading{conductors.losses(c), loads.force, loads.screening_field};
  double low = HUGE_VAL, high = -HUGE_VAL, angle = 0;
  for (int a = 0; a < reference.nodes; ++a) {
    low = ::fmin(low, record.layer[a]);
    high = ::fmax(high, record.layer[a]);
    angle += record.angle[a] / reference.nodes;
    reading.least_rise = ::fmin(reading.least_rise, rise.at[a]);
  }
  const double first = ::fmax(0.0, ::floor(low + 1e-6)), last = ::fmax(first, ::ceil(high - 1e-6) - 1);
  reading.rise = hottest_in(cells, c, solution, first, last);
  const double strained = loads.slope > 0 ? last : first;
  if (loads.bent_volume > 0) reading.hoop_stress = {loads.stress_in(strained), strained + angle};
  for (int q = 0; q < reference.points; ++q) {
    reading.weakness.raise(
        {-conductors.material(c).jc[q] * (frame.top - frame.bottom) / cells.turn_density(c),
         ::fmax(0.0, ::floor(reference.value_of(q, record.layer)) + reference.value_of(q, record.angle))});
    reading.least_field = ::fmin(reading.least_field, conductors.field(c)[q]);
    reading.most_field = ::fmax(reading.most_field, conductors.field(c)[q]);
  }
  return reading;
}

}  // namespace

void WindingReading::add(const WindingReading& other) {
  losses = {losses.winding + other.losses.winding, losses.contact + other.losses.contact};
  force += other.force;
  screening_field += other.screening_field;
  rise.raise(other.rise);
  hoop_stress.raise(other.hoop_stress);
  weakness.raise(other.weakness);
  least_rise = std::min(least_rise, other.least_rise);
  least_field = std::min(least_field, other.least_field);
  most_field = std::max(most_field, other.most_field);
}

std::vector<WindingReading> survey_pancakes(const Conductors& conductors, const Array<PancakeFrame>& frames,
                                            const Solution& solution) {
  std::vector<WindingReading> pancakes(frames.extent(0));
  if (pancakes.empty()) return pancakes;
  const Array<Entry> entries(Kokkos::view_alloc("survey::cells", Kokkos::WithoutInitializing),
                             conductors.cells.conductor_count);
  Kokkos::parallel_for(
      "survey::pancakes", UnevenRange(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = conductors.cells.records(c);
        entries(c).pancake = is_winding(cell.region) ? cell.pancake : 0;
        if (is_winding(cell.region)) entries(c).reading = reading_of(conductors, c, frames(cell.pancake - 1), solution);
      });
  const auto found = host_mirror(entries);
  for (std::size_t c = 0; c < found.extent(0); ++c) {
    if (found(c).pancake > 0) pancakes[found(c).pancake - 1].add(found(c).reading);
  }
  return pancakes;
}

TurnStresses turn_stresses(const Conductors& conductors, const Array<PancakeFrame>& frames, const Solution& solution,
                           const std::vector<int>& turns) {
  const Array<Loads> loads("survey::loads", conductors.cells.conductor_count);
  Kokkos::parallel_for(
      "survey::loads", UnevenRange(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = conductors.cells.records(c);
        if (is_winding(cell.region)) loads(c) = loads_on(conductors, c, frames(cell.pancake - 1), solution);
      });
  std::vector<int> first_row{0};
  std::partial_sum(turns.begin(), turns.end(), std::back_inserter(first_row));
  const std::vector<double> zeros(first_row.back());
  TurnStresses result{zeros, zeros, std::vector<double>(zeros.size(), -HUGE_VAL)};
  const auto found = host_mirror(loads);
  const auto cells = host_mirror(conductors.cells.records);
  const auto layers = host_mirror(conductors.cells.conductors);
  for (std::size_t c = 0; c < found.extent(0); ++c) {
    if (found(c).bent_volume == 0) continue;
    for (const TapePiece& piece : pieces_of(cells(c), layers(c))) {
      const int turn = std::clamp(piece.turn, 0, turns[cells(c).pancake - 1] - 1),
                row = first_row[cells(c).pancake - 1] + turn;
      const double stress = found(c).stress_in(turn), volume = piece.share * found(c).bent_volume;
      result.integral[row] += volume * stress;
      result.volume[row] += volume;
      result.peak[row] = std::max(result.peak[row], stress);
    }
  }
  return result;
}

}  // namespace volute
