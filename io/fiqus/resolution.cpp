// The effective turns and the mesh.

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/fiqus/parts.hpp"

namespace volute::fiqus {
namespace {

/// The effective turns in a list of their sizes.
int count_in(const Context& c, const Entry& list, int fallback) {
  double sum = 0;
  for (const Entry& size : list.items()) sum += size.positive();
  if (sum == 0) return fallback;
  if (std::abs(sum - c.pancake.turns) > 1e-6)
    list.refuse(fmt::format("sizes that add up to numberOfTurns, not {:g}", sum));
  return static_cast<int>(list.items().size());
}

std::set<int> resolved_in(const Entry& list, int turns) {
  if (!list) return {0, turns - 1};
  std::set<int> resolved;
  for (const Entry& turn : list.items()) resolved.insert(turn.whole(0, turns - 1));
  return resolved;
}

/// One value for all pancakes: the one that `finer` puts first.
template <class Finer>
double finest(const Context& c, const Entry& list, Finer finer, std::optional<double> fallback = {}) {
  if (!list.is_list()) return list.positive(fallback);
  std::set<double, Finer> values(finer);
  const std::vector<Entry> items = list.items();
  if (items.size() != 1 && static_cast<int>(items.size()) != c.pancakes)
    list.refuse("one value, or one for each pancake");
  for (const Entry& item : items) values.insert(item.positive());
  if (values.size() > 1) list.approximate(fmt::format("all pancakes take the finest, {:g}", *values.begin()));
  return *values.begin();
}

}  // namespace

std::string model_of(const Context& c) {
  const Entry sizes = c.geometry["effectiveTurnList"], odd_sizes = c.geometry["effectiveTurnListDefect"],
              which = c.geometry["effectiveTurnListDefectWhichPancake"], turns_list = c.mesh["discretizedTurns"],
              odd_list = c.mesh["discretizedTurnsDefect"], homogenised = c.solve["homogenizedContactResistance"];
  const int turns = static_cast<int>(std::ceil(c.pancake.turns));
  const bool by_lists = c.geometry["homogenizedLogic"].flag(false);
  const int count = by_lists ? count_in(c, sizes, turns) : turns;
  if ((!homogenised.flag(false) && count == turns) || !by_lists) {
    for (const Entry& entry : {sizes, odd_sizes, which, turns_list, odd_list}) entry.drop("every turn is resolved");
    return "{method: reference}";
  }

  const int odd = which.whole(0, c.pancakes, 0);
  if (odd == 0) {
    for (const Entry& entry : {odd_sizes, odd_list}) entry.drop("no pancake is named for it");
  }
  const auto resolved_on = [&](int pancake) { return resolved_in(pancake == odd ? odd_list : turns_list, turns); };
  bool extra = true;
  for (int p = 1; p <= c.pancakes; ++p)
    extra = extra && resolved_on(p).count(0) > 0 && resolved_on(p).count(turns - 1) > 0;
  std::vector<std::string> resolve;
  int further = 0;  // In an ordinary pancake, where they add to the count
  for (int p = 1; p <= c.pancakes; ++p) {
    std::vector<std::string> listed;
    for (const int turn : resolved_on(p)) {
      if (!extra || (turn != 0 && turn != turns - 1)) listed.push_back(number(turn));
    }
    if (p != odd || c.pancakes == 1) {
      const std::set<int> own = resolved_on(p);
      further = static_cast<int>(own.size() - own.count(0) - (turns > 1 ? own.count(turns - 1) : 0));
    }
    if (!listed.empty()) resolve.push_back(inline_map({{"pancake", number(p)}, {"turns", inline_list(listed)}}));
  }
  const bool only_odd = odd > 0 && c.pancakes == 1;
  const int odd_count = odd > 0 ? count_in(c, odd_sizes, count) : count, wanted = only_odd ? odd_count : count;
  // With one turn in each, resolving a turn adds none.
  const int effective = wanted >= turns ? turns : std::max(wanted - further, std::min(extra ? 3 : 1, turns));
  if (only_odd) turns_list.drop("the only pancake follows discretizedTurnsDefect");
  if (wanted < turns || odd_count != wanted) {
    sizes.approximate("Volute makes about as many bundles, of its own sizes");
    if (odd > 0) odd_sizes.approximate("Volute splits its bundles at the resolved turns, and at defects and heaters");
  }
  return block_map({{"method", extra ? "extra" : "vanilla"},
                    {"effective_turns", number(effective)},
                    {"resolve", block_list(resolve)}});
}

std::string mesh_of(const Context& c) {
  const Entry winding = c.mesh["winding"], bump = winding["axialDistributionCoefficient"];
  const double coefficient = finest(c, bump, std::less<>(), 1.0);
  if (coefficient != 1) bump.approximate("the cells grow geometrically between the edges and the middle");
  c.geometry["air"]["type"].drop("Volute puts its own boundary far out; see mesh.air");
  return inline_map({{"azimuthal", number(finest(c, winding["azimuthalNumberOfElementsPerTurn"], std::greater<>()))},
                     {"axial", number(finest(c, winding["axialNumberOfElements"], std::greater<>()))},
                     {"axial_grading", coefficient == 1 ? "" : fmt::format("{:.6g}", 1 / coefficient)}});
}

}  // namespace volute::fiqus
