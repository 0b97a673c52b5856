#include "physics/instruments/turn_profile.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "physics/thermal/peak_recovery.hpp"

namespace volute {
namespace {

/// A winding cell's integrals. Inside it the radial current density is taken as linear in the layer coordinate s.
struct RadialSummary {
  int pancake{};
  double first{}, last{};    ///< The range of s
  double thickness{};        ///< In turns. In the seam the cell is skewed, and its range is one more
  double current{};          ///< The integral of J . grad s [A]
  double middle{}, slope{};  ///< The centroid's s, and the change of `current` per turn from there
  double loss{};             ///< In turn-to-turn contacts [W]
  AtNodes rise, curvature;
  double layer[max_nodes]{};
  CellType type{};
};

/// What a side's current adds to the integral of J . grad s, if it leaves a part of a turn for its ring. That is the
/// tape's end, and no radial current.
KOKKOS_INLINE_FUNCTION double joint_share(const CellRecord& cell, const ConductorRecord& record,
                                          const ReferenceCell& reference, int side) {
  if (cell.region != Region::resolved || cell.type != CellType::hexahedron || !record.follows_turns ||
      cell.tags[side] != 0)
    return 0;
  double above = 0;
  for (int k = 0; k < 4; ++k) above += record.layer[reference.side_nodes[side][k]] / 4;
  for (int a = 0; a < max_nodes; ++a) above -= record.layer[a] / max_nodes;
  return above;
}

Array<RadialSummary> summarise(const Conductors& conductors, const Vector& x, double source, const Vector& rise,
                               const Vector& curvature) {
  Array<RadialSummary> result("turn_profile::summaries", conductors.cells.conductor_count);
  Kokkos::parallel_for(
      "turn_profile::summarise", Range(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = conductors.cells.records(c);
        if (!is_winding(cell.region)) return;
        const ReferenceCell& reference = conductors.cells.reference(c);
        const ConductorRecord& record = conductors.cells.conductors(c);
        const Modes modes = conductors.currents.of_cell(c, x, source);
        RadialSummary sum{cell.pancake, record.layer[0], record.layer[0]};
        sum.type = cell.type;
        sum.rise = conductors.cells.nodal_rise(c, rise);
        sum.curvature = conductors.cells.nodal_rise(c, curvature);
        const SeamMean& seam = conductors.currents.seam_means(c);
        for (int a = 0; a < reference.nodes; ++a) {
          sum.first = ::fmin(sum.first, record.layer[a]);
          sum.last = ::fmax(sum.last, record.layer[a]);
          sum.layer[a] = record.layer[a];
        }
        sum.thickness = sum.last - sum.first - (seam.used ? 1 : 0);
        sum.middle = (sum.first + sum.last) / 2;
        double volume = 0, spread = 0;
        for (int q = 0; q < reference.points; ++q) {
          const Mat3 jacobian = at<double>(conductors.cells.jacobians(c), q);
          const double weight = reference.weight[q] * determinant(jacobian);
          const double across = seam.seen(current_density(reference, q, jacobian, modes), modes).x;
          const double current =
              weight * across * norm(inverse_transpose(jacobian) * reference.gradient_of(q, record.layer));
          const double offset = reference.value_of(q, record.layer) - sum.middle;
          volume += weight;
          spread += weight * offset * offset;
          sum.current += current;
          sum.slope += current * offset;
          sum.loss += weight * conductors.contacts.bundled(c) * across * across;
        }
        sum.slope = record.follows_turns ? sum.slope * volume / spread : 0;
        for (int side = 0; side < reference.sides; ++side) {
          const double current = side_current(reference, modes, side);
          sum.current -= joint_share(cell, record, reference, side) * current;
          if ((cell.tags[side] & side_tag::terminal_contact) == 0)
            sum.loss += conductors.contacts.sides(c).at[side] * current * current;
        }
        result(c) = sum;
      });
  return result;
}

/// The largest rise on the parts of a cell's edges that lie in a turn.
double peak_in_turn(const RadialSummary& cell, int turn) {
  double peak = -HUGE_VAL;
  for (auto [a, b] : cell_shape(cell.type).edges) {
    if (cell.layer[a] > cell.layer[b]) std::swap(a, b);
    const double span = cell.layer[b] - cell.layer[a];
    const double low = std::max(turn - cell.layer[a], 0.0), high = std::min(turn + 1 - cell.layer[a], span);
    if (span == 0 || low > high) continue;
    const BundleProfile profile(cell.rise.at[a], cell.rise.at[b], span, span > 1 ? cell.curvature.at[a] : 0,
                                cell.curvature.at[b]);
    peak = std::max(peak, profile.peak(low, high));
  }
  return peak;
}

}  // namespace

TurnProfile turn_profile(const Conductors& conductors, const Vector& x, double source, const Vector& rise,
                         const Vector& curvature, const std::vector<int>& turns) {
  std::vector<int> first_row{0};
  std::partial_sum(turns.begin(), turns.end(), std::back_inserter(first_row));
  const std::vector<double> zeros(first_row.back());
  TurnProfile profile{zeros, zeros, std::vector<double>(zeros.size(), -HUGE_VAL)};
  std::vector<double> squares;
  const auto cells = host_mirror(summarise(conductors, x, source, rise, curvature));
  for (std::size_t c = 0; c < cells.extent(0); ++c) {
    const RadialSummary& cell = cells(c);
    if (cell.pancake == 0) continue;
    const int first = static_cast<int>(std::floor(cell.first + 1e-6));
    const int last = std::max(first + 1, static_cast<int>(std::ceil(cell.last - 1e-6)));
    const bool skewed = cell.last - cell.first > cell.thickness + 0.5;
    // The tape's tapered start lies before turn 0. Its heat counts there, and its current is not radial.
    const auto row = [&](int turn) {
      return first_row[cell.pancake - 1] + std::clamp(turn, 0, turns[cell.pancake - 1] - 1);
    };
    squares.clear();
    for (int turn = first; turn < last; ++turn) {
      const double low = std::max<double>(turn, cell.first), high = std::min<double>(turn + 1, cell.last);
      const double share = (skewed && (turn == first || turn == last - 1) ? 0.5 : high - low) / cell.thickness;
      const double level = cell.current + cell.slope * ((low + high) / 2 - cell.middle);
      if (turn >= 0) profile.radial_current[row(turn)] += share * level;
      squares.push_back(share * (level * level + cell.slope * cell.slope / 12));
      profile.peak_rise[row(turn)] = std::max(profile.peak_rise[row(turn)], peak_in_turn(cell, turn));
    }
    const double total = std::accumulate(squares.begin(), squares.end(), 0.0);
    for (int turn = first; turn < last; ++turn) {
      profile.contact_loss[row(turn)] += cell.loss * (total > 0 ? squares[turn - first] / total : 1.0 / (last - first));
    }
  }
  return profile;
}

}  // namespace volute
