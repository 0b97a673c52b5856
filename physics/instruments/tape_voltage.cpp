#include "physics/instruments/tape_voltage.hpp"

#include <algorithm>

#include "physics/winding/tape_pieces.hpp"

namespace volute {
namespace {

/// How many turns of the span lie outside a layer coordinate. A part of a turn counts as that part all round.
double turns_outside(const TapeSpan& span, double layer) {
  const double turn = std::floor(layer);
  const auto beyond = [&](double coordinate) { return std::clamp(span.to - coordinate, 0.0, span.to - span.from); };
  return beyond(turn) + (layer - turn) * (beyond(turn + 1) - beyond(turn));
}

/// One ampere in each of a cell's turns, even over the tape's width: the curl of -layer grad(height).
Modes along_tape(const CellRecord& cell, const CellLayers& layers, const AtNodes& height) {
  const CellShape& shape = cell_shape(cell.type);
  Modes currents;
  for (int side = 0; side + 1 < side_count(cell.type); ++side) {
    for (std::size_t e = 0; e < shape.edges.size(); ++e) {
      const auto [a, b] = shape.edges[e];
      currents[side] -=
          shape.incidence[side][e] * (layers.layer[a] + layers.layer[b]) / 2 * (height.at[b] - height.at[a]);
    }
  }
  return currents;
}

}  // namespace

TapeVoltage::TapeVoltage(const Subdomain& subdomain, const PancakeFrame& frame, const TapeSpan& span) {
  std::vector<Drop> drops;
  std::map<int, double> weights;
  for (int c = 0; c < static_cast<int>(subdomain.cells.size()); ++c) {
    const CellRecord& cell = subdomain.cells[c];
    const ReferenceCell& reference = reference_cell(cell.type);
    AtNodes height, enclosing;
    for (int a = 0; a < reference.nodes; ++a)
      height.at[a] = std::clamp((cell.corners[a].z - frame.bottom) / (frame.top - frame.bottom), 0.0, 1.0);
    const auto [low, high] = std::minmax_element(height.at, height.at + reference.nodes);
    if (*high - *low < 1e-9) continue;
    double radius = 0;
    for (int a = 0; a < reference.nodes; ++a) radius += frame.radius_of(cell.corners[a]) / reference.nodes;
    const bool own = is_winding(cell.region) && cell.pancake == span.pancake;
    if (!own && radius > frame.mean_radius) continue;
    for (int a = 0; a < reference.nodes; ++a)
      enclosing.at[a] = own ? turns_outside(span, subdomain.conductors[c].layer[a]) : span.to - span.from;

    double flux[max_edges]{};
    for (int q = 0; q < reference.points; ++q) {
      const Mat3 jacobian = reference.jacobian(q, cell), map = inverse_transpose(jacobian);
      const Vec3 test = (reference.weight[q] * determinant(jacobian) * reference.value_of(q, enclosing.at)) *
                        (map * reference.gradient_of(q, height.at));
      area_ += test.z;
      for (int e = 0; e < reference.edges; ++e) flux[e] += mu0 * dot(test, map * reference.edge_function[q][e]);
    }
    for (const EdgeTerm& term : subdomain.terms[c]) {
      double sum = 0;
      for (int e = 0; e < reference.edges; ++e) sum += term.sign_on(e) * flux[e];
      weights[term.unknown] += term.weight * sum / (is_port(term.unknown) ? subdomain.port_amperes : 1);
    }

    if (!own) continue;
    double share = 0;
    for (const TapePiece& piece : pieces_of(cell, subdomain.conductors[c]))
      share += piece.share_between(span.from, span.to);
    if (share == 0) continue;
    drops.push_back({c, along_tape(cell, subdomain.conductors[c], height)});
    for (double& current : drops.back().currents.at) current *= share;
  }
  drops_ = to_device("tape_voltage::drops", drops);
  flux_ = LinearGauge(weights);
}

double TapeVoltage::resistive(const HPhiForm& form) const {
  const Array<Drop> drops = drops_;
  const Array<Modes> voltages = form.voltages;
  double total = 0;
  Kokkos::parallel_reduce(
      "tape_voltage::resistive", Range(0, drops.extent_int(0)),
      KOKKOS_LAMBDA(int k, double& sum) {
        for (int m = 0; m < max_modes; ++m) sum += drops(k).currents[m] * voltages(drops(k).cell)[m];
      },
      total);
  return total;
}

double TapeVoltage::inductive(const HPhiForm& form, const FieldRate& rate) const {
  const Array<Drop> drops = drops_;
  const CoilFields coils = form.conductors.coils;
  const Vector slopes = rate.h.port_currents;
  double of_coils = 0;
  Kokkos::parallel_reduce(
      "tape_voltage::coils", Range(0, coils.count * drops.extent_int(0)),
      KOKKOS_LAMBDA(int pair, double& sum) {
        const Drop& drop = drops(pair / coils.count);
        const int coil = pair % coils.count;
        for (int m = 0; m < max_modes; ++m)
          sum += slopes(coils.first_port + coil) * drop.currents[m] * coils.linkages(drop.cell * coils.count + coil)[m];
      },
      of_coils);
  return flux_(rate.h) + area_ * rate.background + of_coils;
}

}  // namespace volute
