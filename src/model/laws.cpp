#include "src/model/laws.hpp"

#include <tuple>

#include <fmt/format.h>

#include "io/input_error.hpp"
#include "src/model/added_laws.hpp"

namespace volute {
namespace {

Material material_of(const deck::Deck& deck, const deck::MaterialChoice& choice) {
  const auto own = deck.materials.find(choice.name);
  if (own == deck.materials.end()) return builtin_material(choice.name, choice.rrr);
  return tabulated_material(own->second.resistivity, own->second.conductivity, own->second.heat_capacity);
}

Solid tape_of(const deck::Deck& deck, const deck::Winding& winding) {
  const deck::Tape& tape = deck.tape_named(winding.tape);
  std::vector<TapeLayer> layers;
  layers.reserve(tape.layers.size());
  for (const deck::Layer& layer : tape.layers) {
    layers.push_back({material_of(deck, layer.material), layer.thickness, layer.material.name == "rebco"});
  }
  Solid bare = tape.shunt
                   ? tape_solid(layers, material_of(deck, tape.shunt->material), tape.shunt->width / winding.width)
                   : tape_solid(layers, std::nullopt, 0);
  const std::optional<deck::CoWinding>& strip = winding.co_winding;
  if (!strip) return bare;
  return co_wound_solid(bare, material_of(deck, strip->material),
                        strip->thickness / (strip->thickness + tape.thickness()), is_insulator(strip->material));
}

ContactLaw contact_of(const deck::Contact& contact) {
  return {contact.conducting ? contact.resistance : 0, contact.conductance};
}

/// Makes the parts' laws, and samples each solid and each shape of Jc once for all the parts that have it.
class PartMaker {
 public:
  PartMaker(const deck::Deck& deck, MagnetLaws& laws) : deck_(deck), laws_(laws) {}

  [[nodiscard]] SolidTable table() const { return SolidTable(solids_); }

  PartLaws plain(const deck::MaterialChoice& material) {
    return {solid({false, "", 0, material.name, material.rrr, 0},
                  [&] { return isotropic_solid(material_of(deck_, material)); })};
  }

  PartLaws wound(const deck::Winding& winding) {
    const deck::CoWinding strip = winding.co_winding.value_or(deck::CoWinding{});
    const deck::Tape& tape = deck_.tape_named(winding.tape);
    const Recipe recipe{
        true, winding.tape, tape.shunt ? winding.width : 0, strip.material.name, strip.material.rrr, strip.thickness};
    PartLaws part = superconducting({solid(recipe, [&] { return tape_of(deck_, winding); })}, tape.superconductor,
                                    deck::tape_key(winding.tape) + ".superconductor");
    part.critical /= tape.width;
    part.turn_contact = contact_of(winding.contact);
    return part;
  }

  PartLaws superconducting(PartLaws part, const deck::Superconductor& given, const std::string& key) {
    part.shape = shape(given.law, key + ".law");
    const CriticalCurrent& unit = laws_.shapes[part.shape];
    try {
      part.critical =
          CriticalCurrent::scaled(unit.law, given.critical_current, given.at_temperature, given.at_field, unit.samples)
              .scale;
    } catch (const std::invalid_argument&) {
      throw InputError(
          fmt::format("{}the {} law has no critical current at {:g} K and {:g} T. Give it at a colder point, "
                      "or in a lower field.",
                      deck_.locate(key + ".at"), given.law, given.at_temperature, given.at_field));
    }
    part.exponent = given.n;
    part.criterion = given.criterion;
    return part;
  }

 private:
  /// Whether it is a tape, which and how wide; and its own material or its strip's, with the strip's thickness.
  using Recipe = std::tuple<bool, std::string, double, std::string, double, double>;

  template <class Make>
  int solid(const Recipe& recipe, const Make& make) {
    const auto [entry, is_new] = recipes_.try_emplace(recipe, static_cast<int>(solids_.size()));
    if (is_new) solids_.push_back(make());
    return entry->second;
  }

  int shape(const std::string& law, const std::string& key) {
    const auto [entry, is_new] = shapes_.try_emplace(law, static_cast<int>(shapes_.size()));
    if (!is_new) return entry->second;
    if (entry->second == MagnetLaws::max_shapes)
      throw InputError(
          fmt::format("{}a deck can use at most {} different laws.", deck_.locate(key), MagnetLaws::max_shapes));
    const CriticalCurrentLaw* const added = added_law(law);
    try {
      laws_.shapes[entry->second] =
          added == nullptr ? CriticalCurrent{CriticalCurrent::law_named(law), 1}
                           : CriticalCurrent{CriticalCurrent::Law::sampled, 1, SampledLaw([&](double T, double B) {
                                               return (*added)({T, B});
                                             })};
    } catch (const std::exception& error) {
      throw InputError(fmt::format("{}the {} law failed: {}. It must give 0 or more from {:g} to {:g} K, up to {:g} T.",
                                   deck_.locate(key), law, error.what(), SampledLaw::min_temperature,
                                   SampledLaw::max_temperature, SampledLaw::max_field));
    }
    return entry->second;
  }

  const deck::Deck& deck_;
  MagnetLaws& laws_;
  std::vector<Solid> solids_;
  std::map<Recipe, int> recipes_;
  std::map<std::string, int> shapes_;
};

PartLaws part_of(const deck::Deck& deck, const std::string& name, const deck::BlockUse& block, PartMaker& maker) {
  if (block.kind == deck::BlockKind::air) return {};
  if (block.kind == deck::BlockKind::winding)
    return maker.wound({block.tape, deck.tape_named(block.tape).width, block.contact});
  const PartLaws plain = maker.plain(block.material);
  if (block.kind != deck::BlockKind::superconductor) return plain;
  return maker.superconducting(plain, block.superconductor, "mesh.blocks." + name + ".superconductor");
}

CoolingLaw cooling_of(const deck::SurfaceCooling& cooling) {
  switch (cooling.coolant) {
    case deck::Coolant::helium:
      return {CoolingLaw::Kind::helium};
    case deck::Coolant::nitrogen:
      return {CoolingLaw::Kind::nitrogen};
    case deck::Coolant::constant:
      return {CoolingLaw::Kind::constant, cooling.h};
    case deck::Coolant::adiabatic:
      break;
  }
  return {};
}

}  // namespace

MagnetLaws laws_of(const deck::Deck& deck) {
  MagnetLaws laws;
  PartMaker maker(deck, laws);
  if (!deck.mesh.has_roles) laws.parts.push_back(maker.plain(deck.magnet.terminals.material));
  for (const deck::Pancake& pancake : deck.pancakes) laws.parts.push_back(maker.wound(pancake));
  for (const auto& [name, block] : deck.mesh.blocks) laws.parts.push_back(part_of(deck, name, block, maker));
  laws.solids = maker.table();
  laws.contacts.push_back(contact_of(deck.magnet.terminals.contact));
  for (const auto& entry : deck.mesh.side_sets) laws.contacts.push_back(contact_of(entry.second.contact));
  laws.initial_temperature = deck.cooling.temperature;
  laws.bores = cooling_of(deck.cooling.bores);
  laws.faces = cooling_of(deck.cooling.faces);
  return laws;
}

std::vector<Defect> defects_of(const deck::Deck& deck) {
  std::vector<Defect> defects;
  defects.reserve(deck.magnet.defects.size());
  // A defect is there from just after its start, so one that is there from the beginning starts before 0.
  for (const deck::Defect& d : deck.magnet.defects) {
    defects.push_back({d.pancake, d.from, d.to, d.jc_factor, d.start > 0 ? d.start : -1});
  }
  return defects;
}

}  // namespace volute
