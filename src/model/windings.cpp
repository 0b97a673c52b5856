#include "src/model/windings.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "discretization/elements/reference_cell.hpp"
#include "discretization/partition/cell_records.hpp"
#include "src/model/extent.hpp"

namespace volute {
namespace {

struct Survey {
  Extent layers, z;
  std::set<long> lines;
  bool follows_turns = true;
  std::map<double, Point> at_start;  ///< By layer, a node where the spiral starts
};

/// The layer coordinate counts turns, so its gradient gives the tape's thickness, and with that its Jc.
void check_pitch(const deck::Deck& deck, const Topology& topology, int c, const CellLayers& layers) {
  const auto [least, most] = std::minmax_element(layers.angle, layers.angle + max_nodes);
  if (*least < -1e-6 || *most > 1.5 + 1e-6)
    throw MeshError(fmt::format("the angle is not in turns from 0 to 1, in {}", topology.describe(c)));
  const double found = 1 / norm(layer_gradient(topology, c, layers));
  const int part = topology.roles.blocks[topology.cells[c].block].part;
  const double given = deck.tape_named(std::next(deck.mesh.blocks.begin(), part)->second.tape).thickness();
  if (found > given / 3 && found < 3 * given) return;
  throw MeshError(
      fmt::format("the layer coordinate rises by 1 in {:.3g} m across {}, and its tape is {:.3g} m thick. It must "
                  "count turns, and needs an angle if it jumps at a seam. Check mesh.unit too",
                  found, topology.describe(c), given));
}

void compare(const deck::Pancake& given, int pancake, const Survey& found) {
  if (found.lines.empty() || *found.lines.begin() > 0 || std::abs(found.layers.high - std::ceil(given.turns)) > 1e-6 ||
      found.at_start.empty()) {
    throw MeshError(fmt::format("pancake {} has layers from {:g} to {:g}, and magnet.turns is {}", pancake,
                                std::max(found.layers.low, 0.0), found.layers.high, given.turns));
  }
  const auto match = [&](const char* what, double size, const char* key, double expected) {
    if (std::abs(size - expected) <= 1e-3 * expected) return;
    throw MeshError(fmt::format("its tape is {:g} m {}, and {}.{} gives {:g} m", size, what, deck::tape_key(given.tape),
                                key, expected));
  };
  const auto& [first, inner] = *found.at_start.begin();
  const auto& [last, outer] = *found.at_start.rbegin();
  match("wide", found.z.high - found.z.low, "width", given.width);
  match("thick", std::hypot(outer[0] - inner[0], outer[1] - inner[1]) / (last - first), "layers", given.pitch);
}

}  // namespace

Vec3 layer_gradient(const Topology& topology, int c, const CellLayers& layers) {
  const CellRecord cell = cell_record(topology, c);
  const ReferenceCell& reference = reference_cell(cell.type);
  return inverse_transpose(reference.jacobian(0, cell)) * reference.gradient_of(0, layers.layer);
}

WindingCounts survey_windings(const deck::Deck& deck, const Topology& topology) {
  std::map<int, Survey> surveys;
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    const Topology::Cell& cell = topology.cells[c];
    if (!is_winding(cell.region)) continue;
    const CellLayers layers = topology.layers(c);
    if (deck.mesh.has_roles) check_pitch(deck, topology, c, layers);
    Survey& survey = surveys[cell.pancake];
    survey.follows_turns = survey.follows_turns && layers.follows_turns;
    for (int a = 0; a < node_count(cell.type); ++a) {
      const Point& point = topology.mesh.points[cell.nodes[a]];
      survey.layers.add(layers.layer[a]);
      survey.z.add(point[2]);
      if (layers.angle[a] < 1 && (layers.strands == 1 || layers.angle[a] == 0))
        survey.lines.insert(std::lround(layers.layer[a]));
      if (layers.angle[a] == 0) survey.at_start[layers.layer[a]] = point;
    }
  }
  WindingCounts counts;
  for (const auto& [pancake, survey] : surveys) {
    constexpr double most_turns = 1e5;
    if (!deck.mesh.has_roles) compare(deck.pancakes[pancake - 1], pancake, survey);
    if (survey.layers.low < -2 || survey.layers.high > most_turns + 1 || survey.layers.high <= 1e-6) {
      throw MeshError(
          fmt::format("the layer coordinate of pancake {} runs from {:g} to {:g}, where it must count up to {:g} "
                      "turns from 0 at the innermost",
                      pancake, survey.layers.low, survey.layers.high, most_turns));
    }
    counts.turns.push_back(static_cast<int>(std::ceil(survey.layers.high - 1e-6)));
    counts.effective_turns.push_back(survey.follows_turns ? static_cast<int>(survey.lines.size()) - 1 : 0);
  }
  return counts;
}

WindingCounts windings_of(const MagnetPlan& plan) {
  WindingCounts counts;
  for (const PancakePlan& pancake : plan.pancakes) {
    counts.turns.push_back(pancake.layers.back().first + pancake.layers.back().turns);
    counts.effective_turns.push_back(static_cast<int>(pancake.layers.size()));
  }
  return counts;
}

void check_reaches(const deck::Deck& deck, const WindingCounts& counts) {
  const auto check_reach = [&](int pancake, double turn, const char* key) {
    if (turn <= counts.turns[pancake - 1]) return;
    throw MeshError(fmt::format("pancake {} has {} turns, and one of {} reaches {:g}", pancake,
                                counts.turns[pancake - 1], key, turn));
  };
  for (const deck::Defect& defect : deck.magnet.defects) check_reach(defect.pancake, defect.to, "magnet.defects");
  for (const deck::Heater& heater : deck.heaters) check_reach(heater.pancake, heater.to, "heaters");
  for (const deck::Probe& probe : deck.probes) {
    for (const auto& site : {probe.at, probe.from, probe.to}) {
      if (site && site->turn) check_reach(site->pancake, *site->turn, "probes");
    }
  }
}

}  // namespace volute
