// The outer boundary stops flux, and the current of all but ports. A plane of symmetry passes one of the two.

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "discretization/core/vec3.hpp"
#include "discretization/mesh/soundness.hpp"
#include "io/text/strings.hpp"
#include "src/model/extent.hpp"
#include "src/model/mesh_warnings.hpp"

namespace volute {
namespace {

struct BareSide {
  Side at;
  Vec3 centre, normal;
  double area;
  bool is_port;
};

std::vector<BareSide> outer_boundary(const Topology& topology) {
  const bool unnamed_outlet = topology.roles.names_only_inlets();
  std::vector<BareSide> sides;
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    if (cell.neighbours[side] >= 0) return;
    const bool is_way_out = unnamed_outlet && conducts(cell.region) && !is_winding(cell.region);
    sides.push_back({{c, side},
                     vec3_of(topology.side_centre(c, side)),
                     outward_normal(topology, {c, side}),
                     topology.side_area(c, side),
                     cell.sides[side].is(SideKind::any_port) || is_way_out});
  });
  return sides;
}

/// Of the conductors along a direction [m].
Extent conductors_along(const Topology& topology, const Vec3& direction) {
  Extent extent;
  for (const Topology::Cell& cell : topology.cells) {
    for (int a = 0; a < node_count(cell.type) && conducts(cell.region); ++a)
      extent.add(dot(direction, vec3_of(topology.mesh.points[cell.nodes[a]])));
  }
  return extent;
}

std::optional<std::string> cut_conductor(const Topology& topology, const std::vector<BareSide>& sides) {
  const auto cut = std::find_if(sides.begin(), sides.end(), [&](const BareSide& side) {
    return !side.is_port && conducts(topology.cells[side.at.cell].region);
  });
  if (cut == sides.end()) return std::nullopt;
  return fmt::format(
      "the conductor {} meets the outer boundary at {}. That is no symmetry plane: neither current nor flux crosses "
      "it, so a half, quarter or wedge model gives wrong currents and losses. Mesh the whole conductor with air around "
      "it or, where the source's current crosses the cut, make that an inlet or an outlet under mesh.side_sets.",
      text::in_quotes(topology.mesh.blocks[topology.cells[cut->at.cell].block].name),
      describe_place(topology.side_centre(cut->at.cell, cut->at.side)));
}

/// Ports on the two cuts of a ring hold its current at the source's. Those of a straight slice face opposite ways.
std::optional<std::string> idle_ports(const Topology& topology, const std::vector<BareSide>& sides) {
  const auto port = [&](SideKind kind) {
    return std::find_if(sides.begin(), sides.end(), [&](const BareSide& side) {
      return topology.cells[side.at.cell].sides[side.at.side].is(kind);
    });
  };
  const auto inlet = port(SideKind::inlet), outlet = port(SideKind::outlet);
  if (inlet == sides.end() || outlet == sides.end() || dot(inlet->normal, outlet->normal) < -0.9999)
    return std::nullopt;
  return "the source has no current, so no net current crosses the inlet and the outlet on the outer boundary. They "
         "are "
         "no symmetry planes for a current that is induced around a ring: for that, mesh the whole ring.";
}

/// A large flat part of the boundary without a port, such as the mid-plane between two coils. It mirrors their currents
/// with the opposite sign, which takes some 5 % off a ring's inductance from one radius away.
std::optional<std::string> close_plane(const Topology& topology, std::vector<BareSide> sides) {
  std::array<double, 3> sizes{conductors_along(topology, {1, 0, 0}).size(),
                              conductors_along(topology, {0, 1, 0}).size(),
                              conductors_along(topology, {0, 0, 1}).size()};
  std::sort(sizes.begin(), sizes.end());
  const double radius = sizes[1] / 2;  // The longest may be that of the leads
  double total = 0;
  for (const BareSide& side : sides) total += side.area;

  // Once the sides of each plane are neighbours in the list, samples at even intervals of area find every large one.
  constexpr double least_share = 0.02;
  const Vec3 skew{1, std::sqrt(2.0), pi};
  const auto key = [&](const BareSide& side) { return dot(side.normal, skew + (1 / radius) * side.centre); };
  std::sort(sides.begin(), sides.end(), [&](const BareSide& a, const BareSide& b) { return key(a) < key(b); });
  double passed = 0;
  for (const BareSide& sample : sides) {
    if ((passed += sample.area) < least_share * total / 2) continue;
    passed = 0;
    double area = 0;
    bool has_port = false;
    for (const BareSide& side : sides) {
      if (dot(side.normal, sample.normal) < 1 - 1e-6 ||
          std::abs(dot(side.centre - sample.centre, sample.normal)) > 1e-3 * radius)
        continue;
      area += side.area;
      has_port = has_port || side.is_port;
    }
    if (has_port || area < least_share * total) continue;
    const double distance = dot(sample.centre, sample.normal) - conductors_along(topology, sample.normal).high;
    if (distance < -1e-3 * radius || distance > 0.99 * radius) continue;
    return fmt::format(
        "the outer boundary's plane through {} passes {:.3g} m from conductors that are {:.3g} m across. That is no "
        "symmetry plane: no flux crosses it, so fields and inductances are wrong. Mesh the whole magnet, with several "
        "diameters of air around it.",
        describe_place(topology.side_centre(sample.at.cell, sample.at.side)), std::max(distance, 0.0), 2 * radius);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> boundary_warning(const deck::Deck& deck, const Topology& topology) {
  if (deck.physics == deck::Physics::thermal) return std::nullopt;  // For heat, an adiabatic plane is one of symmetry
  const std::vector<BareSide> sides = outer_boundary(topology);
  std::optional<std::string> warning = cut_conductor(topology, sides);
  if (!warning && deck.mesh.has_roles && !deck.source.drives_current()) warning = idle_ports(topology, sides);
  return warning ? warning : close_plane(topology, sides);
}

}  // namespace volute
