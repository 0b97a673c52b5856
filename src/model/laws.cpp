#include "src/model/laws.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "physics/estimates/uniform_current.hpp"
#include "physics/materials/cryocoolers.hpp"
#include "src/model/added_laws.hpp"
#include "src/model/contact_resistances.hpp"
#include "src/model/fittings.hpp"
#include "src/model/netlist.hpp"
#include "src/model/tape_profiles.hpp"

namespace volute {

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
  if (strip) {
    bare = co_wound_solid(bare, material_of(deck, strip->material),
                          strip->thickness / (strip->thickness + winding.tapes * tape.thickness()),
                          is_insulator(strip->material));
  }
  return squeezed_solid(bare, winding.fill);
}

namespace {

CriticalCurrent built_in_shape(const deck::Superconductor& given) {
  CriticalCurrent shape{CriticalCurrent::law_named(given.law), 1};
  if (shape.law == CriticalCurrent::Law::table) shape.table = MeasuredTape(given.table, given.critical_temperature);
  shape.kim = {given.kim_field, given.kim_anisotropy, given.kim_exponent};
  shape.critical_temperature = given.critical_temperature;
  shape.sense = given.flipped ? -1 : 1;
  return shape;
}

/// Makes the parts' laws, and samples each solid and each shape of Jc once for all the parts that have it.
class PartMaker {
 public:
  PartMaker(const deck::Deck& deck, MagnetLaws& laws) : deck_(deck), laws_(laws) {}

  [[nodiscard]] SolidTable table() const { return SolidTable(solids_); }
  [[nodiscard]] CurveTable curves() const { return CurveTable(curves_); }

  PartLaws plain(const deck::MaterialChoice& material, double squeeze = 1) {
    return {solid({false, "", 0, material.name, material.rrr, 0, squeeze},
                  [&] { return squeezed_solid(isotropic_solid(material_of(deck_, material)), squeeze); })};
  }

  PartLaws wound(const deck::Winding& winding) {
    const deck::CoWinding strip = winding.co_winding.value_or(deck::CoWinding{});
    const deck::Tape& tape = deck_.tape_named(winding.tape);
    const Recipe recipe{true,
                        winding.tape,
                        tape.shunt ? winding.width : 0,
                        strip.material.name,
                        strip.material.rrr,
                        strip.thickness / winding.tapes,
                        winding.fill};
    PartLaws part = superconducting({solid(recipe, [&] { return tape_of(deck_, winding); })}, tape.superconductor,
                                    deck::tape_key(winding.tape) + ".superconductor", tape.width);
    laws_.shape_of_tape[winding.tape] = part.shape;
    part.turn_contact = contact(winding.contact);
    part.tapes = winding.tapes;
    part.tape_contact = contact(winding.tape_contact);
    part.critical *= winding.tapes;
    return part;
  }

  PartLaws superconducting(PartLaws part, const deck::Superconductor& given, const std::string& key, double width = 1) {
    part.shape = shape(given, key + ".law");
    const CriticalCurrent& unit = laws_.shapes[part.shape];
    try {
      // A table holds currents per width already.
      part.critical =
          given.critical_current
              ? unit.scaled(*given.critical_current, given.at_temperature, given.at_field, given.at_angle).scale / width
              : 1;
    } catch (const std::invalid_argument&) {
      throw InputError(
          fmt::format("{}the {} law has no critical current at {:g} K and {:g} T. Give it at a colder point, "
                      "or in a lower field.",
                      deck_.locate(key + ".at"), given.law, given.at_temperature, given.at_field));
    }
    part.exponent = given.n_from_table && unit.table.has_exponents ? 0 : given.n;
    part.criterion = given.criterion;
    return part;
  }

  ContactLaw contact(const deck::Contact& given) {
    return {given.conducting ? given.resistance : 0, given.conductance, curve(given.temperature_factor),
            curve(given.field_factor)};
  }

  int curve(const Rows& rows) {
    if (rows.empty()) return CurveTable::none;
    const auto index = std::find(curves_.begin(), curves_.end(), rows) - curves_.begin();
    if (index == static_cast<long>(curves_.size())) curves_.push_back(rows);
    return static_cast<int>(index);
  }

 private:
  /// Whether it is a tape, which and how wide; and its own material or its strip's, with the strip's thickness for each
  /// tape; and how it is squeezed.
  using Recipe = std::tuple<bool, std::string, double, std::string, double, double, double>;

  template <class Make>
  int solid(const Recipe& recipe, const Make& make) {
    const auto [entry, is_new] = recipes_.try_emplace(recipe, static_cast<int>(solids_.size()));
    if (is_new) solids_.push_back(make());
    return entry->second;
  }

  int shape(const deck::Superconductor& given, const std::string& key) {
    const std::string& law = given.law;
    const CriticalCurrentLaw* const added = added_law(law);
    const bool has_constants = given.critical_temperature > 0;
    const auto [entry, is_new] = shapes_.try_emplace(has_constants ? key : law, static_cast<int>(shapes_.size()));
    if (!is_new) return entry->second;
    if (entry->second == MagnetLaws::max_shapes)
      throw InputError(
          fmt::format("{}a deck can use at most {} different laws.", deck_.locate(key), MagnetLaws::max_shapes));
    try {
      laws_.shapes[entry->second] =
          added == nullptr ? built_in_shape(given)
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
  std::vector<Rows> curves_;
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
    case deck::Coolant::cryocooler:
      break;
  }
  return {};
}

/// All but its area, which the mesh gives.
Cryocooler cooler_of(const deck::Cooling& cooling, const deck::Cryocooler& given, PartMaker& maker) {
  Rows map = given.model == deck::Cryocooler::Model::pt415 ? cryocoolers::pt415() : cryocoolers::rde_418d4();
  if (!given.load_map.empty()) map = given.load_map;
  // Below its first row a cooler warms what is on it.
  const auto [coldest, least] = map[0];
  if (coldest > 0) map.insert(map.begin(), {0, least - coldest * (map[1][1] - least) / (map[1][0] - coldest)});
  for (auto& row : map) row[1] = given.count * row[1] - given.static_load;
  Cryocooler cooler{cooler_sides(cooling), 0, maker.curve(map)};
  if (given.cold_mass) {
    cooler.solid = maker.plain(given.cold_mass->material).solid;
    cooler.volume = given.cold_mass->volume;
  }
  return cooler;
}

/// Parts and bonds are in the order of fittings.hpp.
void add_magnet(const deck::Deck& deck, PartMaker& maker, MagnetLaws& laws) {
  laws.parts.push_back(has_rings(deck) ? maker.plain(deck.magnet.terminals.material) : PartLaws{});
  const std::vector<deck::Pancake> pancakes = with_contact_resistances(deck);
  bool is_odd = true;
  for (std::size_t p = 0; p < pancakes.size(); ++p, is_odd = !is_odd) {
    const bool is_first = p == 0 || pancakes[p - 1].stack != pancakes[p].stack;
    const bool is_last = p + 1 == pancakes.size() || pancakes[p + 1].stack != pancakes[p].stack;
    is_odd = is_odd || is_first;
    // Two tapes have half of their joint each. One that meets a ring or a lead has all of it.
    const auto end_towards = [&](bool is_end, std::size_t other) {
      return pancakes[p].joint_resistance * pancakes[p].width *
             (is_end || pancakes[other].terminals != deck::TerminalKind::tape ? 1 : 0.5);
    };
    PartLaws& part = laws.parts.emplace_back(maker.wound(pancakes[p]));
    part.end_resistances[is_odd ? 0 : 1] = end_towards(is_last, p + 1);
    part.end_resistances[is_odd ? 1 : 0] = end_towards(is_first, p - 1);
  }
  for (const deck::PlacedPlate& plate : deck.plates) {
    const double squeeze = plate.thickness / meshed_thickness(deck, plate);
    PartLaws& part = laws.parts.emplace_back(maker.plain(plate.material, squeeze));
    part.rim = cooling_of(plate.cooling);
    part.rim_factor = squeeze;
    laws.own_contacts.insert(laws.own_contacts.end(), 2, {0, plate.conductance});
  }
  for (const deck::Pancake& pancake : pancakes) {
    if (pancake.overband) laws.parts.push_back(maker.plain(pancake.overband->material));
    laws.own_contacts.push_back({0, pancake.contact.conductance});
  }
}

}  // namespace

MagnetLaws laws_of(const deck::Deck& deck) {
  MagnetLaws laws;
  PartMaker maker(deck, laws);
  if (!deck.mesh.has_roles) add_magnet(deck, maker, laws);
  for (const auto& [name, block] : deck.mesh.blocks) laws.parts.push_back(part_of(deck, name, block, maker));
  laws.terminal_contact = maker.contact(deck.magnet.terminals.contact);
  for (const auto& entry : deck.mesh.side_sets) laws.own_contacts.push_back(maker.contact(entry.second.contact));
  if (deck.cooling.cryocooler) laws.cooler = cooler_of(deck.cooling, *deck.cooling.cryocooler, maker);
  laws.solids = maker.table();
  laws.curves = maker.curves();
  for (const deck::AlongTape& along : deck.magnet.along_tape)
    laws.profiles[along.pancake] = profile_of(deck, along, laws);
  laws.fixed_lead_ends = deck.cooling.lead_ends == deck::LeadEnds::fixed;
  laws.two_point_conduction = !deck.mesh.has_roles;
  laws.initial_temperature = deck.cooling.temperature;
  laws.bores = cooling_of(deck.cooling.bores);
  laws.faces = cooling_of(deck.cooling.faces);
  laws.tape_moves = deck.mechanics && deck.mechanics->feedback;
  laws.coils = coils_of(deck);
  for (const PancakeShape& coil : laws.coils) {
    for (const double mutual : mutual_inductances({{coil}}, laws.coils)) laws.coil_inductances.push_back(mutual);
  }
  return laws;
}

std::vector<Defect> defects_of(const deck::Deck& deck) {
  std::vector<Defect> defects;
  defects.reserve(deck.magnet.defects.size());
  // A defect is there from just after its start, so one that is there from the beginning starts before 0.
  for (const deck::Defect& d : deck.magnet.defects) {
    defects.push_back({d.pancake, d.from, d.to, d.jc_factor, d.start > 0 || d.duration > 0 ? d.start : -1, d.duration});
  }
  for (const deck::AlongTape& along : deck.magnet.along_tape) {
    for (const auto& [from, to] : dips_of(deck, along)) defects.push_back({along.pancake, from, to, 1, -1});
  }
  return defects;
}

SideKind cooler_sides(const deck::Cooling& cooling) {
  return (cooling.lead_ends == deck::LeadEnds::cryocooler ? SideKind::lead_end : SideKind::plain) |
         (cooling.bores.coolant == deck::Coolant::cryocooler ? SideKind::bore : SideKind::plain) |
         (cooling.faces.coolant == deck::Coolant::cryocooler ? SideKind::face : SideKind::plain);
}

std::vector<Heater> heaters_of(const deck::Deck& deck) {
  std::vector<Heater> heaters;
  heaters.reserve(deck.heaters.size());
  for (const deck::Heater& h : deck.heaters)
    heaters.push_back({h.pancake, h.from, h.to, h.power, h.start, h.end.value_or(HUGE_VAL)});
  return heaters;
}

}  // namespace volute
