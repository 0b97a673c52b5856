#include "src/model/laws.hpp"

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

Solid tape_of(const deck::Deck& deck) {
  std::vector<TapeLayer> layers;
  layers.reserve(deck.tape.layers.size());
  for (const deck::Layer& layer : deck.tape.layers) {
    layers.push_back({material_of(deck, layer.material), layer.thickness, layer.material.name == "rebco"});
  }
  const std::optional<deck::Shunt>& shunt = deck.tape.shunt;
  if (!shunt) return tape_solid(layers, std::nullopt, 0);
  return tape_solid(layers, material_of(deck, shunt->material), shunt->width / deck.tape.width);
}

SampledLaw sampled(const deck::Deck& deck, const CriticalCurrentLaw& law) {
  try {
    return SampledLaw([&](double T, double B) { return law({T, B}); });
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}the {} law failed: {}. It must give 0 or more from {:g} to {:g} K, up to {:g} T.",
                                 deck.locate("tape.superconductor.law"), deck.tape.superconductor.law, error.what(),
                                 SampledLaw::min_temperature, SampledLaw::max_temperature, SampledLaw::max_field));
  }
}

CriticalCurrent critical_current_of(const deck::Deck& deck) {
  const deck::Superconductor& given = deck.tape.superconductor;
  const CriticalCurrentLaw* const added = added_law(given.law);
  const CriticalCurrent::Law law =
      added != nullptr ? CriticalCurrent::Law::sampled : CriticalCurrent::law_named(given.law);
  const SampledLaw samples = added != nullptr ? sampled(deck, *added) : SampledLaw();
  try {
    return CriticalCurrent::scaled(law, given.critical_current, given.at_temperature, given.at_field, samples);
  } catch (const std::invalid_argument&) {
    throw InputError(
        fmt::format("{}the {} law has no critical current at {:g} K and {:g} T. Give it at a colder point, "
                    "or in a lower field.",
                    deck.locate("tape.superconductor.at"), given.law, given.at_temperature, given.at_field));
  }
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
  const deck::Terminals& terminals = deck.magnet.terminals;
  MagnetLaws laws;
  laws.shapes[0] = critical_current_of(deck);
  laws.solids = SolidTable({isotropic_solid(material_of(deck, terminals.material)), tape_of(deck)});
  laws.parts = {{},
                {1,
                 0,
                 1 / deck.tape.width,
                 deck.tape.superconductor.n,
                 deck.tape.superconductor.criterion,
                 {deck.magnet.contact.resistance, deck.magnet.contact.conductance}}};
  laws.contacts = {{terminals.contact.resistance, terminals.contact.conductance}};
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
