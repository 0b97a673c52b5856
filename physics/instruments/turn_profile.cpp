#include "physics/instruments/turn_profile.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "physics/thermal/peak_recovery.hpp"
#include "physics/winding/tape_pieces.hpp"

namespace volute {
namespace {

/// A winding cell's integrals. Inside it the radial current density is taken as linear in the layer coordinate s.
struct RadialSummary {
  double first{}, last{};    ///< The range of s
  double current{};          ///< The integral of J . grad s [A]
  double middle{}, slope{};  ///< The centroid's s, and the change of `current` per turn from there
  double loss{};             ///< In turn-to-turn contacts [W]
  AtNodes rise, curvature;
};

/// What a side's current adds to the integral of J . grad s, if it leaves a part of a turn for its ring. That is the
/// tape's end, and no radial current.
KOKKOS_INLINE_FUNCTION double joint_share(const CellRecord& cell, const ConductorRecord& record,
                                          const ReferenceCell& reference, int side) {
  if (cell.region != Region::resolved || cell.type != CellType::hexahedron || !record.follows_turns ||
      record.sides[side].kind != SideKind::plain)
    return 0;
  double above = 0;
  for (int k = 0; k < 4; ++k) above += record.layer[reference.side_nodes[side][k]] / 4;
  for (int a = 0; a < max_nodes; ++a) above -= record.layer[a] / max_nodes;
  return above;
}

Array<RadialSummary> summarise(const Conductors& conductors, const Solution& solution) {
  Array<RadialSummary> result("turn_profile::summaries", conductors.cells.conductor_count);
  Kokkos::parallel_for(
      "turn_profile::summarise", UnevenRange(0, conductors.cells.conductor_count), KOKKOS_LAMBDA(int c) {
        const CellRecord& cell = conductors.cells.records(c);
        if (!is_winding(cell.region)) return;
        const ReferenceCell& reference = conductors.cells.reference(c);
        const ConductorRecord& record = conductors.cells.conductors(c);
        const Modes modes = conductors.currents.of_cell(c, solution.h);
        RadialSummary sum{record.layer[0], record.layer[0]};
        sum.rise = conductors.cells.nodal_rise(c, solution.rise);
        sum.curvature = conductors.cells.nodal_rise(c, solution.curvature);
        const SeamMean& seam = conductors.currents.seam_means(c);
        for (int a = 0; a < reference.nodes; ++a) {
          sum.first = ::fmin(sum.first, record.layer[a]);
          sum.last = ::fmax(sum.last, record.layer[a]);
        }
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
          if (!record.sides[side].is(SideKind::terminal_contact))
            sum.loss += conductors.contacts.sides(c).at[side] * current * current;
        }
        result(c) = sum;
      });
  return result;
}

/// The largest rise on the parts of a cell's edges that lie in a turn.
double peak_in_turn(const RadialSummary& cell, CellType type, const double* layer, int turn) {
  double peak = -HUGE_VAL;
  for (auto [a, b] : cell_shape(type).edges) {
    if (layer[a] > layer[b]) std::swap(a, b);
    const double span = layer[b] - layer[a];
    const double low = std::max(turn - layer[a], 0.0), high = std::min(turn + 1 - layer[a], span);
    if (span == 0 || low > high) continue;
    const BundleProfile profile(cell.rise.at[a], cell.rise.at[b], span, span > 1 ? cell.curvature.at[a] : 0,
                                cell.curvature.at[b]);
    peak = std::max(peak, profile.peak(low, high));
  }
  return peak;
}

}  // namespace

TurnProfile turn_profile(const Conductors& conductors, const Solution& solution, const std::vector<int>& first_rows) {
  const std::vector<double> zeros(first_rows.back());
  TurnProfile profile{zeros, zeros, std::vector<double>(zeros.size(), -HUGE_VAL)};
  const auto cells = host_mirror(summarise(conductors, solution));
  const auto records = host_mirror(conductors.cells.records);
  const auto layers = host_mirror(conductors.cells.conductors);
  for (std::size_t c = 0; c < cells.extent(0); ++c) {
    if (!is_winding(records(c).region)) continue;
    const RadialSummary& cell = cells(c);
    const std::vector<TapePiece> pieces = pieces_of(records(c), layers(c));
    // The tape's tapered start lies before turn 0. Its heat counts there, and its current is not radial.
    const auto row = [&, first = first_rows[records(c).pancake - 1]](const TapePiece& piece) {
      return std::clamp(first + piece.turn, first, first_rows[records(c).pancake] - 1);
    };
    std::vector<double> squares;
    for (const TapePiece& piece : pieces) {
      const double low = std::max<double>(piece.turn, cell.first), high = std::min<double>(piece.turn + 1, cell.last);
      const double level = cell.current + cell.slope * ((low + high) / 2 - cell.middle);
      if (piece.turn >= 0) profile.radial_current[row(piece)] += piece.share * level;
      squares.push_back(piece.share * (level * level + cell.slope * cell.slope / 12));
      double& peak = profile.peak_rise[row(piece)];
      peak = std::max(peak, peak_in_turn(cell, records(c).type, layers(c).layer, piece.turn));
    }
    const double total = std::accumulate(squares.begin(), squares.end(), 0.0);
    for (std::size_t k = 0; k < pieces.size(); ++k)
      profile.contact_loss[row(pieces[k])] += cell.loss * (total > 0 ? squares[k] / total : pieces[k].share);
  }
  return profile;
}

}  // namespace volute
