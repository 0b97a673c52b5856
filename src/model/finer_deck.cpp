#include "src/model/finer_deck.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/files/errors.hpp"
#include "src/model/geometry.hpp"
#include "src/model/sectors.hpp"

namespace volute {
namespace {

/// More planes, spaced as these are. The first and the last stay.
std::vector<double> interleaved(const std::vector<double>& planes, double factor) {
  const double sectors = static_cast<double>(planes.size()) - 1;
  const int count = static_cast<int>(std::lround(factor * sectors));
  std::vector<double> result;
  for (int k = 0; k < count; ++k) {
    const double place = k * sectors / count;
    const auto below = static_cast<std::size_t>(place);
    result.push_back(planes[below] + (place - std::floor(place)) * (planes[below + 1] - planes[below]));
  }
  result.push_back(planes.back());
  return result;
}

}  // namespace

std::vector<std::string> finer_settings(const deck::Deck& deck, double factor) {
  if (deck.mesh.file)
    throw InputError(deck.locate("mesh.file") +
                     "--converge cannot refine a file. Give finer ones with --vary mesh.file=A,B,C.");
  std::vector<std::string> settings;
  if (factor == 1) return settings;
  const auto set = [&](const char* key, const auto& value) { settings.push_back(fmt::format("{}={}", key, value)); };
  const auto times = [&](double count) { return std::lround(factor * count); };
  const Freedom free = freedom_of(deck);
  const MagnetPlan plan = plan_of(deck);
  if (free.any()) set("mesh.tolerance", std::max(deck.mesh.tolerance / (factor * factor), 1e-3));
  set("mesh.air.growth", std::max(std::pow(deck.mesh.air.growth, 1 / factor), 1.05));
  if (!free.width) set("mesh.axial", times(static_cast<double>(plan.pancakes.front().levels.size()) - 1));
  if (!deck.mesh.azimuthal.places.empty()) {
    set("mesh.azimuthal", fmt::format("[{}]", fmt::join(interleaved(plan.planes, factor), ", ")));
  } else if (!free.sectors) {
    set("mesh.azimuthal", times(sector_count(deck)));
    if (!deck.magnet.terminals.joint_length && !deck.magnet.terminals.joint_turns)
      set("magnet.terminals.joint_turns", default_joint(deck));
  }
  if (free.turns || deck.model.method == deck::Method::reference) return settings;
  if (deck.model.effective_turns) {
    double most = 0;
    for (const deck::Pancake& pancake : deck.pancakes) most = std::max(most, std::ceil(pancake.turns));
    set("model.effective_turns", std::min(times(*deck.model.effective_turns), std::lround(most)));
  } else {
    set("model.turns_per_bundle", std::max(1L, std::lround(bundle_size(deck) / factor)));
  }
  return settings;
}

}  // namespace volute
