#include "src/model/elastic_model.hpp"

#include <algorithm>

namespace volute {
namespace {

Elastic elastic_of(const deck::Deck& deck, const deck::MaterialChoice& choice) {
  if (!choice.is_own) return builtin_elastic(choice.name);
  const deck::UserMaterial& own = deck.materials.at(choice.name);
  return tabulated_elastic(own.youngs_modulus.value_or(0), own.poisson_ratio.value_or(0), own.contraction);
}

/// The superconductor counts as more of the thickest other layer.
std::vector<Sheet> sheets_of(const deck::Deck& deck, const deck::Tape& tape) {
  std::vector<Sheet> sheets;
  double rebco = 0;
  for (const deck::Layer& layer : tape.layers) {
    if (layer.material.name == "rebco") {
      rebco = layer.thickness;
    } else {
      sheets.push_back({elastic_of(deck, layer.material), layer.thickness});
    }
  }
  std::max_element(sheets.begin(), sheets.end(), [](const Sheet& a, const Sheet& b) {
    return a.thickness < b.thickness;
  })->thickness += rebco;
  return sheets;
}

}  // namespace

std::vector<ElasticPancake> elastic_pancakes(const deck::Deck& deck) {
  const deck::Mechanics& options = deck.mechanics.value();
  std::vector<ElasticPancake> pancakes;
  for (const deck::Pancake& given : deck.pancakes) {
    ElasticPancake& made =
        pancakes.emplace_back(ElasticPancake{given.turns, given.inner_radius, given.pitch, given.width, given.bottom,
                                             given.stack, options.bonded, options.winding_tension});
    const auto add = [&](Body body, double thickness, const Laminate& material) {
      made.thicknesses[static_cast<int>(body)] = thickness;
      made.materials[static_cast<int>(body)] = material;
    };
    const auto plain = [&](const deck::MaterialChoice& material) {
      return Laminate({{elastic_of(deck, material), 1}}, 1, std::nullopt, 1, options.wound_at);
    };
    std::optional<Sheet> strip;
    if (given.co_winding && given.co_winding->thickness > 0)
      strip = Sheet{elastic_of(deck, given.co_winding->material), given.co_winding->thickness};
    add(Body::winding, given.turns * given.pitch,
        {sheets_of(deck, deck.tape_named(given.tape)), given.tapes, strip, given.fill, options.wound_at});
    if (given.overband) {
      add(Body::overband, given.overband->thickness, plain(given.overband->material));
      made.overband_tension = given.overband->tension;
    }
    if (given.terminals == deck::TerminalKind::tape) continue;
    Laminate ring = plain(deck.magnet.terminals.material);
    const bool is_slit = given.terminals == deck::TerminalKind::slit;
    if (is_slit) ring.hoop_modulus *= 1e-4, ring.poisson = 0;  // It only passes pressure on to an overband
    if (!is_slit) add(Body::inner_ring, given.ring_thickness, ring);
    if (!is_slit || given.overband) add(Body::outer_ring, given.ring_thickness, ring);
  }
  return pancakes;
}

Deformation uniform_deformation(const deck::Deck& deck, const OperatingPoint& point) {
  const OneRank alone;
  const ElasticMagnet magnet(elastic_pancakes(deck), std::vector<std::vector<int>>(deck.pancakes.size()), alone);
  std::vector<PancakeShape> sources = point.shape.pancakes;
  for (PancakeShape& source : sources) source.share *= point.current;
  sources.insert(sources.end(), point.coils.begin(), point.coils.end());
  const std::vector<SectionField> fields = section_fields(point.shape, sources);
  std::vector<RingLoad> loads = magnet.at_rest(deck.cooling.temperature);
  for (int p = 0; p < magnet.rings.size(); ++p) {
    const double density = sources[p].share * sources[p].turn_density();
    for (int i = magnet.rings.start[p]; i < magnet.rings.start[p + 1]; ++i) {
      const Ring& ring = magnet.rings.items[i];
      for (int j = 0; ring.body == Body::winding && j < width_nodes; ++j) {
        const AxialField b = fields[p].within(magnet.layer_of(p, i) / sources[p].turns, width_grid().places[j]);
        loads[i * width_nodes + j].free_stress = density * (b.axial + point.background) * ring.radius;
        loads[i * width_nodes + j].axial_force = -density * b.radial;
      }
    }
  }
  return magnet.solve(loads);
}

}  // namespace volute
