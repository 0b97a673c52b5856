// Puts each plate in its gap.

#include "io/deck/checker.hpp"

namespace volute::deck {
namespace {

/// Its `above` counts `count` pancakes, which come after `before` others.
void place(Checker& c, Plates& given, const std::string& path, int before, int count) {
  Deck& deck = c.deck;
  c.check_solid(given.material, path + ".material");
  if (deck.mesh.air.cells != AirCells::swept) c.findings.error(path, "plates need mesh.air.cells: swept.");
  if (!c.valid({path})) return;
  const std::string key = path + ".above";
  for (const int above : given.above) {
    if (above > count) return c.refuse(key, above, fmt::format("pancakes from 0 to {}", count));
    const int lower = above > 0 ? before + above : 0, next = before + above;  // The second counts from 0
    const bool has_upper = above == 0 || (next < static_cast<int>(deck.pancakes.size()) &&
                                          deck.pancakes[next].stack == deck.pancakes[next - 1].stack);
    const PlacedPlate plate{given, lower, has_upper ? next + 1 : 0};
    const auto is_here = [&](const PlacedPlate& other) { return other.lower == lower && other.upper == plate.upper; };
    if (std::any_of(deck.plates.begin(), deck.plates.end(), is_here))
      return c.refuse(key, fmt::format("{} again", above), "one plate in each place");
    if (lower > 0 && has_upper) {
      const Pancake& below = deck.pancakes[next - 1];
      const double gap = deck.pancakes[next].bottom - below.bottom - below.width;
      if (plate.thickness > gap * (1 + 1e-6)) {
        return c.refuse(path + ".thickness", fmt::format("{} m", plate.thickness),
                        fmt::format("at most the gap above pancake {}, {:.6g} m", lower, gap));
      }
    }
    deck.plates.push_back(plate);
  }
}

}  // namespace

void check_plates(Checker& checker) {
  Magnet& magnet = checker.deck.magnet;
  if (!checker.valid({"magnet.gap", "tape", "tapes"})) return;
  const int all = static_cast<int>(checker.deck.pancakes.size());
  const auto place_all = [&](Construction& owner, const std::string& path, int before, int count) {
    for (std::size_t i = 0; i < owner.plates.size(); ++i)
      place(checker, owner.plates[i], fmt::format("{}.plates.{}", path, i), before, count);
  };
  place_all(magnet, "magnet", 0, all);
  int before = magnet.pancakes;
  for (std::size_t i = 0; i < magnet.nested.size(); before += magnet.nested[i++].pancakes)
    place_all(magnet.nested[i], fmt::format("magnet.nested.{}", i), before, magnet.nested[i].pancakes);
  for (std::size_t i = 0; i < magnet.graded.size(); ++i)
    place_all(magnet.graded[i], fmt::format("magnet.graded.{}", i), 0, all);
}

}  // namespace volute::deck
