#include "src/model/material_ranges.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "physics/materials/material.hpp"
#include "src/model/fittings.hpp"

namespace volute {
namespace {

/// Where all three of its tables hold. One row is a constant, which holds everywhere.
std::array<double, 2> range_of(const deck::UserMaterial& material) {
  std::array<double, 2> range{0, HUGE_VAL};
  for (const deck::Curve* rows : {&material.resistivity, &material.conductivity, &material.heat_capacity}) {
    if (rows->size() > 1) range = {std::max(range[0], rows->front()[0]), std::min(range[1], rows->back()[0])};
  }
  return range;
}

}  // namespace

std::vector<MaterialUse> materials_in(const deck::Deck& deck) {
  std::map<std::string, MaterialUse> uses;
  const auto use_of = [&](const deck::MaterialChoice& choice) -> MaterialUse& {
    const auto own = deck.materials.find(choice.name);
    const bool is_own = own != deck.materials.end();
    const auto [coldest, warmest] = is_own ? range_of(own->second) : builtin_range(choice.name);
    return uses.try_emplace(choice.name, MaterialUse{choice.name, coldest, warmest, is_own}).first->second;
  };
  int part = 0;
  const auto add = [&](const deck::MaterialChoice& choice, int pancake = 0) {
    use_of(choice).parts.push_back(part);
    if (pancake > 0) use_of(choice).pancakes.push_back(pancake - 1);
  };
  const auto add_tape = [&](const std::string& name, int pancake) {
    const deck::Tape& tape = deck.tape_named(name);
    for (const deck::Layer& layer : tape.layers) add(layer.material, pancake);
    if (tape.shunt) add(tape.shunt->material, pancake);
  };
  if (has_rings(deck)) add(deck.magnet.terminals.material);
  for (const deck::Pancake& pancake : deck.pancakes) {
    ++part;
    add_tape(pancake.tape, part);
    if (pancake.co_winding) add(pancake.co_winding->material, part);
  }
  for (const deck::Plate& plate : deck.plates) ++part, add(plate.material);
  for (const deck::Pancake& pancake : deck.pancakes) {
    if (pancake.overband) ++part, add(pancake.overband->material);
  }
  for (const auto& [name, block] : deck.mesh.blocks) {
    if (block.kind == deck::BlockKind::winding) {
      add_tape(block.tape, block.pancake);
    } else if (block.kind != deck::BlockKind::air) {
      add(block.material);
    }
    ++part;
  }
  if (const auto& cooler = deck.cooling.cryocooler; cooler && cooler->cold_mass)
    use_of(cooler->cold_mass->material).in_cold_mass = true;

  std::vector<MaterialUse> all;
  all.reserve(uses.size());
  for (const auto& entry : uses) all.push_back(entry.second);
  return all;
}

}  // namespace volute
