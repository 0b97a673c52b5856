#include "src/model/whole_model.hpp"

#include <cmath>
#include <set>

#include <fmt/format.h>

#include "discretization/partition/cell_records.hpp"
#include "features.hpp"
#include "io/exodus/exodus.hpp"
#include "io/input_error.hpp"
#include "physics/magnetic/segments.hpp"
#include "src/model/geometry.hpp"
#include "src/model/laws.hpp"

namespace volute {
namespace {

/// Counts each pancake's layers of cells. The laws come from the deck, so the mesh must be of the deck's winding.
std::vector<int> count_effective_turns(const Topology& topology, const deck::Deck& deck) {
  std::map<int, std::set<double>> lines;
  for (const Topology::Cell& cell : topology.cells) {
    for (int a = 0; is_winding(cell.region) && a < node_count(cell.type); ++a) {
      lines[cell.pancake].insert(topology.mesh.nodal_fields.at(nodal_field::layer)[cell.nodes[a]]);
    }
  }
  if (static_cast<int>(lines.size()) != deck.magnet.pancakes || lines.rbegin()->first != deck.magnet.pancakes) {
    throw MeshError(fmt::format("it has {} pancakes, and magnet.pancakes is {}", lines.size(), deck.magnet.pancakes));
  }
  std::vector<int> counts;
  for (const auto& [pancake, layers] : lines) {
    if (*layers.begin() != 0 || *layers.rbegin() != deck.magnet.turns) {
      throw MeshError(fmt::format("pancake {} has layers from {:g} to {:g}, and magnet.turns is {}", pancake,
                                  *layers.begin(), *layers.rbegin(), deck.magnet.turns));
    }
    counts.push_back(static_cast<int>(layers.size()) - 1);
  }
  return counts;
}

/// The tape's section sets its critical current density, so the mesh's must be the deck's.
void check_tape(const Topology& topology, const deck::Deck& deck) {
  struct Extent {
    double low = HUGE_VAL, high = -HUGE_VAL;
  };
  std::map<int, std::array<Extent, 2>> extents;  // By pancake: z, and r on the plane where the spiral starts
  const std::vector<double>& angle = topology.mesh.nodal_fields.at(nodal_field::angle);
  const auto widen = [](Extent& extent, double value) {
    extent = {std::min(extent.low, value), std::max(extent.high, value)};
  };
  for (const Topology::Cell& cell : topology.cells) {
    for (int a = 0; is_winding(cell.region) && a < node_count(cell.type); ++a) {
      const Point& point = topology.mesh.points[cell.nodes[a]];
      widen(extents[cell.pancake][0], point[2]);
      if (angle[cell.nodes[a]] == 0) widen(extents[cell.pancake][1], std::hypot(point[0], point[1]));
    }
  }
  const auto compare = [](const char* what, double found, const char* key, double given) {
    if (std::abs(found - given) <= 1e-3 * given) return;
    throw MeshError(fmt::format("its tape is {:g} m {}, and {} gives {:g} m", found, what, key, given));
  };
  for (const auto& entry : extents) {
    const auto& [z, r] = entry.second;
    compare("wide", z.high - z.low, "tape.width", deck.tape.width);
    compare("thick", (r.high - r.low) / deck.magnet.turns, "tape.layers", deck.tape.thickness());
  }
}

Mesh generate(const deck::Deck& deck) {
  if constexpr (features::gmsh) {
    return mesh_stack(stack_of(deck));
  } else {
    throw InputError(deck.locate("mesh") +
                     "this Volute was built without Gmsh, and cannot make a mesh. Give mesh.file, which `volute mesh` "
                     "writes in a build that has Gmsh.");
  }
}

}  // namespace

WholeModel::WholeModel(const deck::Deck& deck) {
  const std::optional<std::filesystem::path>& file = deck.mesh.file;
  try {
    mesh = file ? read_exodus(*file, notes) : generate(deck);
    topology = std::make_unique<Topology>(mesh);
    check_cells(*topology);
    effective_turns = count_effective_turns(*topology, deck);
    check_tape(*topology, deck);
    const std::vector<Defect> defects = defects_of(deck);
    magnetic = number_magnetic(*topology, [&](int cell) {
      if (defects.empty()) return false;
      const CellRecord record = cell_record(*topology, cell);
      const ConductorRecord conductor = conductor_record(*topology, cell);
      if (!in_defective_turn(record, conductor, defects)) return false;
      if (is_one_turn_thick(record, conductor)) return true;
      throw MeshError(
          topology->describe(cell) +
          " bundles several turns, and one has a defect. Write the mesh from a deck with the same magnet.defects");
    });
    if (deck.physics == deck::Physics::coupled) thermal = number_thermal(*topology, deck.cooling.fixed_lead_ends);
  } catch (const InputError& error) {
    if (!file) throw;
    throw InputError(deck.locate("mesh.file") + error.what());
  } catch (const MeshError& error) {
    if (file) throw InputError(fmt::format("{}{}: {}.", deck.locate("mesh.file"), file->string(), error.what()));
    throw InputError(fmt::format("{}this magnet cannot be meshed: {}. Check its sizes, or lower mesh.air.growth.",
                                 deck.locate("mesh"), error.what()));
  }
}

}  // namespace volute
