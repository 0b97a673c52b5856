#include "src/adaptation/mesh_sizing.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/mesher/sweep_path.hpp"

namespace volute {
namespace {

constexpr double rounding = 1e-9;

void keep_sizes(const std::vector<double>& places, Sizing& sizing) {
  for (std::size_t k = 1; k < places.size(); ++k)
    sizing.limits.push_back({places[k - 1], places[k], places[k] - places[k - 1], false});
}

std::vector<double> merged(std::vector<double> places, const std::vector<double>& more) {
  places.insert(places.end(), more.begin(), more.end());
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end(), [](double a, double b) { return b - a < rounding; }),
               places.end());
  return places;
}

bool are_same(const std::vector<double>& first, const std::vector<double>& second) {
  return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                    [](double a, double b) { return std::abs(a - b) < rounding; });
}

template <class IsResolved>
std::vector<EffectiveTurn> layers_between(const std::vector<double>& lines, const IsResolved& is_resolved) {
  std::vector<EffectiveTurn> layers;
  for (std::size_t k = 1; k < lines.size(); ++k) {
    const int first = static_cast<int>(lines[k - 1]), turns = static_cast<int>(lines[k]) - first;
    layers.push_back({first, turns, turns == 1 && is_resolved(first)});
  }
  return layers;
}

bool resolves(const PancakePlan& pancake, int turn) {
  return std::any_of(pancake.layers.begin(), pancake.layers.end(),
                     [&](const EffectiveTurn& layer) { return layer.first == turn && layer.resolved; });
}

}  // namespace

std::vector<double> lines_of(const PancakePlan& pancake) {
  std::vector<double> lines{0};
  for (const EffectiveTurn& layer : pancake.layers) lines.push_back(layer.first + layer.turns);
  return lines;
}

MeshSizing::MeshSizing(const MagnetPlan& plan)
    : sectors{{}, 0.7, 1, 2e-5},
      layers(plan.pancakes.size(), {{}, 1, 0, 1, true}),
      levels(plan.pancakes.size(), {{}, 2, 0, 1.0 / 129}) {}

void MeshSizing::keep(const MagnetPlan& plan) {
  keep_sizes(plan.planes, sectors);
  for (std::size_t p = 0; p < layers.size(); ++p) {
    keep_sizes(lines_of(plan.pancakes[p]), layers[p]);
    keep_sizes(plan.pancakes[p].levels, levels[p]);
  }
}

MagnetPlan MeshSizing::applied_to(MagnetPlan start, Freedom freedom) const {
  if (freedom.sectors) start.planes = SweepPath(start).completed(subdivided(start.planes, sectors));
  for (std::size_t p = 0; p < layers.size(); ++p) {
    PancakePlan& pancake = start.pancakes[p];
    if (freedom.turns)
      pancake.layers = layers_between(subdivided(lines_of(pancake), layers[p]), [](int) { return true; });
    if (freedom.width) pancake.levels = subdivided(pancake.levels, levels[p]);
  }
  return start;
}

MagnetPlan union_of(MagnetPlan first, const MagnetPlan& second) {
  first.planes = SweepPath(first).completed(merged(first.planes, second.planes));
  for (std::size_t p = 0; p < first.pancakes.size(); ++p) {
    PancakePlan& pancake = first.pancakes[p];
    const PancakePlan& other = second.pancakes[p];
    pancake.layers = layers_between(merged(lines_of(pancake), lines_of(other)),
                                    [&](int turn) { return resolves(pancake, turn) || resolves(other, turn); });
    pancake.levels = merged(pancake.levels, other.levels);
  }
  return first;
}

bool has_same_layers(const PancakePlan& first, const PancakePlan& second) {
  return std::equal(
      first.layers.begin(), first.layers.end(), second.layers.begin(), second.layers.end(),
      [](const EffectiveTurn& a, const EffectiveTurn& b) { return a.first == b.first && a.resolved == b.resolved; });
}

bool has_same_cells(const MagnetPlan& first, const MagnetPlan& second) {
  const auto same_pancake = [](const PancakePlan& a, const PancakePlan& b) {
    return are_same(a.levels, b.levels) && has_same_layers(a, b);
  };
  return are_same(first.planes, second.planes) &&
         std::equal(first.pancakes.begin(), first.pancakes.end(), second.pancakes.begin(), second.pancakes.end(),
                    same_pancake);
}

}  // namespace volute
