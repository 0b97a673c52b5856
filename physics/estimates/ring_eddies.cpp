#include "physics/estimates/ring_eddies.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"

namespace volute {
namespace {

/// The current around the axis for each volt that is induced in a turn [S].
double conductance_around(const EddyLoop& loop, double straight_length) {
  const PancakeShape& ring = loop.section;
  const double perimeter = 2 * pi * (ring.inner_radius + ring.pitch / 2) + 2 * straight_length;
  const double per_length = loop.resistivity / (ring.pitch * ring.width);
  if (loop.turn_conductance == 0) return 1 / (per_length * perimeter);
  // Ring and turn are a transmission line: the current is in the ring only within a transfer length of the tape's end.
  const double transfer_length = std::max(1 / std::sqrt(per_length * loop.turn_conductance), ring.pitch);
  const double along_ring = 1 / (2 * per_length * transfer_length * std::tanh(perimeter / (2 * transfer_length)));
  // The turn's potential is a sawtooth in the angle, and its mean is half a turn's voltage from the joint's. Both
  // differences drive currents along z, which close through the lead's end or the other pancake. Per length [Ohm m]:
  const double from_joint = loop.resistivity * (loop.reach + ring.width / 2) / ring.pitch,
               from_turn = from_joint + 1 / loop.turn_conductance;
  const double through_joint = perimeter / 4 / (from_joint / loop.joint_part + from_turn);
  if (!loop.has_lead) return along_ring + through_joint;
  return along_ring + through_joint * (1 - from_joint / from_turn) + perimeter / 12 / from_turn;
}

}  // namespace

double eddy_delay(const MagnetShape& shape, const std::vector<EddyLoop>& loops) {
  std::vector<PancakeShape> sections;
  sections.reserve(loops.size());
  for (const EddyLoop& loop : loops) sections.push_back(loop.section);
  const std::vector<double> mutuals = mutual_inductances(shape, sections);
  double sum = 0;
  for (std::size_t k = 0; k < loops.size(); ++k) {
    sum += mutuals[k] * conductance_around(loops[k], shape.straight_length) *
           central_field_per_ampere({{sections[k]}, shape.straight_length, shape.path});
  }
  return sum / central_field_per_ampere(shape);
}

}  // namespace volute
