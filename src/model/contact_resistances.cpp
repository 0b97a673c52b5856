#include "src/model/contact_resistances.hpp"

#include <cmath>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "src/model/lumped_magnet.hpp"

namespace volute {
namespace {

void set_resistance(deck::Pancake& pancake, double resistance) {
  pancake.contact.resistance = resistance;
  if (pancake.tapes_as_turns) pancake.tape_contact.resistance = resistance;
}

}  // namespace

// As between turns, the first and the last turn count for half.
double radial_resistance_of(const deck::Deck& deck, const deck::Pancake& pancake) {
  if (!pancake.contact.conducting || (pancake.tapes > 1 && !pancake.tape_contact.conducting)) return HUGE_VAL;
  return radial_resistance({pancake.turns, pancake.inner_radius, pancake.pitch, pancake.width}, deck.side_length,
                           pancake.contact.resistance + (pancake.tapes - 1) * pancake.tape_contact.resistance);
}

// Later groups lie within earlier ones, which leave them as they are.
std::vector<deck::Pancake> with_contact_resistances(const deck::Deck& deck) {
  std::vector<deck::Pancake> pancakes = deck.pancakes;
  const MagnetShape whole = shape_of(deck);
  for (int g = static_cast<int>(deck.measured.size()) - 1; g >= 0; --g) {
    const deck::MeasuredGroup& group = deck.measured[g];
    bool is_used = false;
    const auto total_at = [&](double resistance) {
      for (deck::Pancake& pancake : pancakes) {
        if (pancake.measured == g) set_resistance(pancake, resistance), is_used = true;
      }
      double total = 0;
      for (const int p : group.pancakes) total += radial_resistance_of(deck, pancakes[p]);
      return total;
    };
    const double given = total_at(0), per_unit = total_at(1) - given;
    if (!is_used) continue;
    MagnetShape shape = whole;
    shape.pancakes.clear();
    for (const int p : group.pancakes) shape.pancakes.push_back(whole.pancakes[p]);
    const double wanted = inductance(shape) / group.time_constant;
    if (!(per_unit > 0) || wanted <= given) {
      throw InputError(fmt::format("{}{}. Give resistance in its place.", deck.locate(group.key),
                                   per_unit > 0
                                       ? fmt::format("the other contacts alone make L/Rc {:.4g} s, which is shorter",
                                                     wanted / given * group.time_constant)
                                       : "these pancakes have no contact between turns that it could set"));
    }
    total_at((wanted - given) / per_unit);
  }
  return pancakes;
}

}  // namespace volute
