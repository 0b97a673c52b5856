#include "src/model/lumped_magnet.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "physics/estimates/ring_eddies.hpp"
#include "src/model/contact_resistances.hpp"
#include "src/model/laws.hpp"
#include "src/model/sectors.hpp"

namespace volute {
namespace {

/// Each pancake's two rings, and the tubes that the free ones go on as. Odd pancakes share their inner ring with the
/// next, and even ones their outer. The metal is taken at the initial temperature and in no field.
std::vector<EddyLoop> terminal_loops(const deck::Deck& deck) {
  const deck::Terminals& terminals = deck.magnet.terminals;
  const double temperature = deck.cooling.temperature;
  std::vector<EddyLoop> loops;
  const auto has_rings = [](const deck::Pancake& pancake) { return pancake.terminals == deck::TerminalKind::ring; };
  if (std::none_of(deck.pancakes.begin(), deck.pancakes.end(), has_rings)) return loops;
  const double resistivity = material_of(deck, terminals.material).resistivity(temperature, 0);
  const auto add_tube = [&](double radius, double from, double length) {
    for (const auto& [start, end] : {std::pair(0.0, 0.15), std::pair{0.15, 0.45}, std::pair{0.45, 1.0}}) {
      const double height = (end - start) * std::abs(length);
      loops.push_back({{1, radius, terminals.thickness, height, from + length * (start + end) / 2}, resistivity});
    }
  };
  bool odd = true;
  for (std::size_t p = 0; p < deck.pancakes.size(); ++p, odd = !odd) {
    const deck::Pancake& pancake = deck.pancakes[p];
    const bool first = p == 0 || deck.pancakes[p - 1].stack != pancake.stack;
    const bool last = p + 1 == deck.pancakes.size() || deck.pancakes[p + 1].stack != pancake.stack;
    odd = odd || first;
    if (!has_rings(pancake)) continue;
    const double inner = pancake.inner_radius - terminals.thickness, top = pancake.bottom + pancake.width;
    const double outer = pancake.inner_radius + (std::ceil(pancake.turns) + 1) * pancake.pitch;
    const double across_tape = tape_of(deck, pancake).properties(temperature, 0).rho_across * pancake.pitch / 2;
    const double to_turn =
        terminals.contact.conducting ? pancake.width / (terminals.contact.resistance + across_tape) : 0;
    const auto add_ring = [&](double radius, bool is_free) {
      loops.push_back({{1, radius, terminals.thickness, pancake.width, top - pancake.width / 2},
                       resistivity,
                       to_turn,
                       joint_turns(deck, radius),
                       is_free ? terminals.lead_length : deck.magnet.gap / 2,
                       is_free});
    };
    add_ring(inner, last && odd);
    add_ring(outer, first || (last && !odd));
    if (first) add_tube(outer, pancake.bottom, -terminals.lead_length);
    if (last) {
      add_tube(odd ? inner : outer, top, terminals.lead_length);
    } else {
      const double gap = deck.pancakes[p + 1].bottom - top;
      loops.push_back({{1, odd ? inner : outer, terminals.thickness, gap, top + gap / 2}, resistivity});
    }
  }
  return loops;
}

}  // namespace

MagnetShape shape_of(const deck::Deck& deck) {
  MagnetShape shape{{}, deck.side_length, ConvexPath(deck.path)};
  for (const deck::Pancake& pancake : deck.pancakes) {
    shape.pancakes.push_back(
        {pancake.turns, pancake.inner_radius, pancake.pitch, pancake.width, pancake.bottom + pancake.width / 2});
  }
  return shape;
}

LumpedMagnet::LumpedMagnet(const deck::Deck& deck) : shape(shape_of(deck)) {
  for (const deck::Pancake& pancake : with_contact_resistances(deck)) {
    if (const double own = radial_resistance_of(deck, pancake); std::isfinite(own)) {
      radial_resistance += own;
    } else {
      ++insulated_pancakes;
    }
  }
  inductance = volute::inductance(shape);
  if (radial_resistance == 0 || insulated_pancakes > 0) return;
  time_constant = inductance / radial_resistance;
  ring_delay = eddy_delay(shape, terminal_loops(deck));
}

std::optional<std::string> LumpedMagnet::eddy_warning() const {
  constexpr double worth_telling = 0.25;
  if (!time_constant || !ring_delay || *ring_delay < worth_telling * *time_constant) return std::nullopt;
  return fmt::format(
      "the terminal rings' own eddy currents {} the decay: they add roughly {:.2g} s to the time constant L/Rc of "
      "{:.3g} s. Thinner rings, a more resistive magnet.terminals.material, or another magnet.terminals.kind would add "
      "less",
      *ring_delay > *time_constant ? "set" : "slow", *ring_delay, *time_constant);
}

}  // namespace volute
