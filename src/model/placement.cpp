#include "src/model/placement.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "discretization/elements/cube_map.hpp"
#include "discretization/partition/cell_records.hpp"
#include "io/files/errors.hpp"
#include "src/model/laws.hpp"

namespace volute {
namespace {

using Quantity = deck::Probe::Quantity;

/// One rank's part of the mesh, among the others.
struct Part {
  const Topology& topology;
  const PartIds& ids;
  const Collectives& ranks;

  [[nodiscard]] bool owns(int cell) const { return ids.ranks[cell] == ranks.rank(); }
};

/// Calls visit(pancake from 0, corner) for each corner of each of its own winding cells.
template <class Visit>
void for_winding_corners(const Part& part, const Visit& visit) {
  for (int c = 0; c < static_cast<int>(part.topology.cells.size()); ++c) {
    const Topology::Cell& cell = part.topology.cells[c];
    for (int a = 0; part.owns(c) && is_winding(cell.region) && a < node_count(cell.type); ++a)
      visit(cell.pancake - 1, part.topology.mesh.points[cell.nodes[a]]);
  }
}

/// In a user's mesh a pancake's axis is that of its spiral, or else the middle of its extent.
std::vector<PancakeFrame> frames_of(const deck::Deck& deck, const Part& part, const WindingCounts& windings) {
  const int count = static_cast<int>(windings.turns.size());
  std::vector<double> reach(6 * count, -HUGE_VAL);  // Of each pancake along x, y and z, and against them
  for_winding_corners(part, [&](int p, const Point& at) {
    for (int k = 0; k < 6; ++k) reach[6 * p + k] = std::max(reach[6 * p + k], k < 3 ? at[k] : -at[k - 3]);
  });
  part.ranks.max(reach.data(), 6 * count);
  std::vector<PancakeFrame> frames;
  for (int p = 0; p < count; ++p) {
    const double* const far = &reach[6 * p];
    const Vec3 centre = deck.mesh.has_roles ? 0.5 * Vec3{far[0] - far[3], far[1] - far[4]} : Vec3{};
    frames.push_back({-far[5], far[2], centre.x, centre.y, deck.magnet.straight_length / 2, 0,
                      deck.mesh.has_roles ? windings.turns[p] : deck.pancakes[p].turns, ConvexPath(deck.path)});
  }
  for (const auto& [name, block] : deck.mesh.blocks) {
    if (block.kind != deck::BlockKind::winding || !block.spiral) continue;
    frames[block.pancake - 1].x = block.spiral->x;
    frames[block.pancake - 1].y = block.spiral->y;
  }
  std::vector<double> sums(2 * count);
  for_winding_corners(part, [&](int p, const Point& at) {
    sums[2 * p] += frames[p].radius_of(vec3_of(at));
    ++sums[2 * p + 1];
  });
  part.ranks.sum(sums.data(), 2 * count);
  for (int p = 0; p < count; ++p) frames[p].mean_radius = sums[2 * p] / sums[2 * p + 1];
  return frames;
}

struct Match {
  PlacedSite site;
  double distance = HUGE_VAL, cell_size{};
};

/// The nearest point to a target in the cells that are `wanted`. `chart` gives a cell's nodes coordinates in which it
/// is flat, and `aim` gives the target's.
template <class Aim, class Wanted, class Chart>
Match nearest(const Part& part, const Aim& aim, const Wanted& wanted, const Chart& chart) {
  const Topology& topology = part.topology;
  Match best;
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    if (!part.owns(c) || !wanted(topology.cells[c])) continue;
    const CellRecord cell = cell_record(topology, c);
    const CellLayers layers = topology.layers(c);
    const Vec3 target = aim(cell);
    Vec3 nodal[max_nodes], along[max_nodes];
    double size = 0;
    for (int a = 0; a < node_count(cell.type); ++a) {
      along[a] = {layers.layer[a], layers.angle[a], 0};
      nodal[a] = chart(cell, a, along[a]);
      size = std::max(size, norm(nodal[a] - nodal[0]));
    }
    if (norm(target - nodal[0]) - size > std::min(best.distance, size)) continue;
    const Vec3 place = place_of(cell.type, nodal, target), tape = value_at(cell.type, along, place);
    const double distance = norm(value_at(cell.type, nodal, place) - target);
    if (distance < best.distance)
      best = {{position_at(cell.type, cell, place), part.ids.cells[c], nodal_weights(cell.type, place), cell.pancake,
               std::floor(tape.x) + tape.y},
              distance,
              size};
  }
  const std::vector<Match> all = part.ranks.concatenate(std::vector{best});
  return *std::min_element(all.begin(), all.end(), [](const Match& a, const Match& b) {
    return std::pair(a.distance, a.site.cell) < std::pair(b.distance, b.site.cell);
  });
}

PlacedSite place(const deck::Deck& deck, const Part& part, const std::vector<PancakeFrame>& frames, Quantity quantity,
                 const deck::Site& site, const std::string& key) {
  if (site.turn) {
    const PancakeFrame& frame = frames[site.pancake - 1];
    const double turn = std::min(std::floor(*site.turn), std::ceil(frame.turns) - 1);
    PlacedSite placed =
        nearest(
            part,
            [&](const CellRecord&) {
              return Vec3{turn + 0.5, *site.turn - turn, 0.5};
            },
            [&](const Topology::Cell& cell) { return is_winding(cell.region) && cell.pancake == site.pancake; },
            [&](const CellRecord& cell, int corner, const Vec3& tape) {
              return Vec3{tape.x, tape.y, (cell.corners[corner].z - frame.bottom) / (frame.top - frame.bottom)};
            })
            .site;
    if (placed.cell < 0) throw InputError(deck.locate(key) + "the mesh has no cell in this turn.");
    placed.turn = *site.turn;
    return placed;
  }
  const Vec3 position{site.x, site.y, site.z};
  if (quantity == Quantity::field) return {position};
  const bool tap = quantity == Quantity::voltage;
  Match match = nearest(
      part, [&](const CellRecord& cell) { return cell.straightened(position); },
      [&](const Topology::Cell& cell) { return tap ? is_winding(cell.region) : is_thermal(cell.region); },
      [](const CellRecord& cell, int corner, const Vec3&) { return cell.straightened(corner); });
  // A point may lie a little outside: by as much as a polygon of flat cells would miss it, of 40 if they can change.
  const double usual_size = 2 * pi / 40 * std::hypot(position.x, position.y);
  const double size = deck.mesh.azimuthal.is_auto() && part.topology.mesh.is_curved() ? usual_size : match.cell_size;
  if (!(match.distance <= 0.12 * size)) {
    throw InputError(fmt::format("{}{} is not in {}. Move it, or give a pancake and a turn.", deck.locate(key),
                                 describe_place({site.x, site.y, site.z}), tap ? "a winding" : "a solid"));
  }
  if (tap) match.site.turn = std::clamp(match.site.turn, 0.0, frames[match.site.pancake - 1].turns);
  return match.site;
}

/// The tape between two taps. The current passes each stack from the top down, and runs outward in its odd pancakes.
std::vector<TapeSpan> spans_between(const deck::Deck& deck, PlacedSite first, PlacedSite last) {
  if (first.pancake == last.pancake)
    return {{first.pancake, std::min(first.turn, last.turn), std::max(first.turn, last.turn)}};
  const auto order = [&](int pancake) { return std::pair(deck.pancakes[pancake - 1].stack, -pancake); };
  if (order(last.pancake) < order(first.pancake)) std::swap(first, last);
  std::vector<TapeSpan> spans;
  for (int p = 1, in_stack = 1; p <= static_cast<int>(deck.pancakes.size()); ++p, ++in_stack) {
    if (p > 1 && deck.pancakes[p - 1].stack != deck.pancakes[p - 2].stack) in_stack = 1;
    if (order(p) < order(first.pancake) || order(last.pancake) < order(p)) continue;
    TapeSpan& span = spans.emplace_back(TapeSpan{p, 0, deck.pancakes[p - 1].turns});
    const bool outward = in_stack % 2 == 1;
    if (p == first.pancake) (outward ? span.from : span.to) = first.turn;
    if (p == last.pancake) (outward ? span.to : span.from) = last.turn;
  }
  return spans;
}

}  // namespace

void Placement::share(const Communicator& ranks) {
  ranks.broadcast(frames);
  ranks.broadcast(sites);
  cooler_area = ranks.of_root(cooler_area);
}

std::vector<Probe> probes_of(const deck::Deck& deck, const Placement& placement) {
  static_assert(static_cast<int>(Probe::Quantity::screening_field) == static_cast<int>(Quantity::screening_field) &&
                static_cast<int>(Probe::Component::radial) == static_cast<int>(deck::Probe::Component::radial));
  std::vector<Probe> probes;
  for (const deck::Probe& given : deck.probes) {
    const PlacedSite* const sites = &placement.sites[2 * probes.size()];
    probes.push_back({static_cast<Probe::Quantity>(given.quantity), static_cast<Probe::Component>(given.component),
                      given.inductive, given.pancake.value_or(0), sites[0],
                      given.to ? spans_between(deck, sites[0], sites[1]) : std::vector<TapeSpan>()});
  }
  return probes;
}

Placement place_instruments(const deck::Deck& deck, const Topology& topology, const PartIds& ids,
                            const WindingCounts& windings, const Collectives& ranks) {
  const Part part{topology, ids, ranks};
  Placement placement{frames_of(deck, part, windings)};
  for (std::size_t i = 0; i < deck.probes.size(); ++i) {
    const deck::Probe& probe = deck.probes[i];
    const auto add = [&](const std::optional<deck::Site>& site, const char* name) {
      placement.sites.push_back(
          site ? place(deck, part, placement.frames, probe.quantity, *site, fmt::format("probes.{}.{}", i, name))
               : PlacedSite{});
      return placement.sites.back().pancake;
    };
    const int first = probe.at ? add(probe.at, "at") : add(probe.from, "from"), second = add(probe.to, "to");
    if (probe.to && deck.mesh.has_roles && first != second)
      throw InputError(deck.locate(fmt::format("probes.{}.to", i)) +
                       "with mesh.blocks, both taps must be on one pancake.");
  }
  if (!deck.cooling.cryocooler) return placement;
  const Cryocooler cooler{cooler_sides(deck.cooling)};
  for_sides(topology, [&](int c, const Topology::Cell& cell, int side) {
    if (part.owns(c) && is_thermal(cell.region) && cooler.cools(cell.sides[side]))
      placement.cooler_area += topology.side_area(c, side);
  });
  placement.cooler_area = ranks.sum(placement.cooler_area);
  if (placement.cooler_area == 0)
    throw InputError(deck.locate("cooling.cryocooler") + "the mesh has none of the surfaces that name it.");
  return placement;
}

}  // namespace volute
