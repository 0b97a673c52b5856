#include "discretization/mesher/effective_turns.hpp"

#include <algorithm>
#include <cmath>

namespace volute {

std::vector<EffectiveTurn> bundle_turns(int turns, int count, const std::set<int>& resolved,
                                        const std::set<int>& alone) {
  count = std::min(count, turns);
  const int margin = count >= 3 ? 1 : 0, bundles = count - 2 * margin, inside = turns - 2 * margin;
  std::set<int> lines{0, turns};
  for (int b = 0; b <= bundles; ++b) {
    lines.insert(margin + static_cast<int>(std::lround(static_cast<double>(inside) * b / bundles)));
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
