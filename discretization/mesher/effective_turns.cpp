#include "discretization/mesher/effective_turns.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"

namespace volute {

std::vector<EffectiveTurn> bundle_turns(int turns, int count, const std::set<int>& resolved,
                                        const std::set<int>& alone) {
  count = std::min(count, turns);
  const int margin = count >= 3 ? 1 : 0, bundles = count - 2 * margin, inside = turns - 2 * margin;
  std::set<int> lines{0, turns};
  // Each bundle has one turn, and a share of the rest that grows as a sine away from the bore. The field peaks at the
  // bore, so the tape is nearest to critical there, and its loss changes fastest from turn to turn.
  for (int b = 0; b <= bundles; ++b) {
    const double shared = (inside - bundles) * (1 - std::cos(pi / 2 * b / bundles));
    lines.insert(margin + b + static_cast<int>(std::lround(shared)));
  }
  for (const std::set<int>* chosen : {&resolved, &alone}) {
    for (const int turn : *chosen) lines.insert({turn, turn + 1});
  }
  std::vector<EffectiveTurn> layers;
  for (auto line = lines.begin(); *line < turns; ++line) {
    layers.push_back({*line, *std::next(line) - *line, resolved.count(*line) > 0});
  }
  return layers;
}

}  // namespace volute
