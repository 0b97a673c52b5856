#include "src/model/whole_model.hpp"

#include <algorithm>
#include <new>

#include <fmt/format.h>

#include "discretization/mesh/merge_nodes.hpp"
#include "discretization/mesh/soundness.hpp"
#include "discretization/partition/cell_records.hpp"
#include "features.hpp"
#include "io/exodus/exodus.hpp"
#include "io/files/errors.hpp"
#include "io/gmsh/gmsh_file.hpp"
#include "io/text/strings.hpp"
#include "physics/winding/segments.hpp"
#include "src/model/geometry.hpp"
#include "src/model/laws.hpp"
#include "src/model/mesh_warnings.hpp"
#include "src/model/roles.hpp"

namespace volute {
namespace {

Mesh generate(const deck::Deck& deck) {
  if constexpr (features::gmsh) {
    const MagnetPlan plan = plan_of(deck);
    if (deck.mesh.air.cells == deck::AirCells::swept) return mesh_magnet(plan);
    return with_tetrahedral_air(mesh_magnet(plan), plan);
  } else {
    throw InputError(deck.locate("mesh") +
                     "this Volute was built without Gmsh, and cannot make a mesh. Give mesh.file, which `volute mesh` "
                     "writes in a build that has Gmsh.");
  }
}

Mesh read_as_written(const deck::Deck& deck, std::vector<std::string>& notes) {
  const std::filesystem::path& file = *deck.mesh.file;
  if (text::lower(file.extension().string()).rfind(".msh", 0) != 0) return read_exodus(file, notes);
  if constexpr (features::gmsh) {
    return read_gmsh(
        file, [&](const std::string& name) { return role_of_name(deck, name); }, notes);
  } else {
    throw InputError(file.string() +
                     ": this Volute was built without Gmsh, and reads only Exodus. `volute mesh` converts "
                     "this file in a build that has Gmsh.");
  }
}

Mesh read(const deck::Deck& deck, std::vector<std::string>& notes) {
  const deck::MeshOptions& options = deck.mesh;
  Mesh mesh = read_as_written(deck, notes);
  mesh.scale(options.unit);
  if (options.merge_within)
    notes.push_back(
        fmt::format("mesh.merge_within joins {} nodes to others.", merge_nodes(mesh, *options.merge_within)));
  turn_right_handed(mesh, notes);
  return mesh;
}

std::vector<std::string> warnings_on_file(const deck::Deck& deck, const Topology& topology) {
  std::vector<std::string> warnings = size_warnings(deck, topology);
  if (const auto warning = boundary_warning(deck, topology)) warnings.push_back(*warning);
  for (std::string& warning : warnings) warning.insert(0, deck.locate("mesh.file"));
  return warnings;
}

}  // namespace

WholeModel::WholeModel(const deck::Deck& deck, const std::filesystem::path& stored) {
  const std::optional<std::filesystem::path>& file = deck.mesh.file;
  try {
    mesh = file ? read(deck, notes) : (stored.empty() ? generate(deck) : read_exodus(stored, notes));
    topology = std::make_unique<Topology>(mesh, roles_of(deck, mesh));
    check_cells(*topology);
    if (file || topology->sectors == 0) check_conforming(*topology);
    windings = survey_windings(deck, *topology);
    const std::vector<Defect> defects = defects_of(deck);
    std::vector<Defect> heated;
    for (const deck::Heater& heater : deck.heaters) {
      // A long heater leaves most of its turns round.
      if (heater.to - heater.from < 2) heated.push_back({heater.pancake, heater.from, heater.to});
    }
    magnetic = number_magnetic(*topology, [&](int cell) {
      if (defects.empty() && heated.empty()) return false;
      const CellRecord record = cell_record(*topology, cell);
      const ConductorRecord conductor = conductor_record(*topology, cell);
      if (!in_defective_turn(record, conductor, defects))
        return in_defective_turn(record, conductor, heated) && is_one_turn_thick(record, conductor);
      if (is_one_turn_thick(record, conductor)) return true;
      throw MeshError(topology->describe(cell) +
                      " is not one turn of the spiral, and holds a turn with a defect. Such a turn needs cells of its "
                      "own, as `volute mesh` writes them from a deck with the same magnet.defects");
    });
    if (deck.physics != deck::Physics::magnetic)
      thermal = number_thermal(*topology, deck.cooling.lead_ends == deck::LeadEnds::fixed);
  } catch (const InputError& error) {
    if (!file) throw;
    throw InputError(deck.locate("mesh.file") + error.what());
  } catch (const std::bad_alloc&) {
    throw InputError(deck.locate(file ? "mesh.file" : "mesh") + "the mesh does not fit in memory. Use a coarser one.");
  } catch (const MeshError& error) {
    if (file) throw InputError(fmt::format("{}{}: {}.", deck.locate("mesh.file"), file->string(), error.what()));
    throw InputError(
        fmt::format("{}this magnet cannot be meshed: {}. Check its sizes, or {}.", deck.locate("mesh"), error.what(),
                    deck.mesh.air.cells == deck::AirCells::swept ? "lower mesh.air.growth" : "use swept air"));
  }
  placement = place_instruments(deck, *topology, windings);
  if (file) warnings = warnings_on_file(deck, *topology);
}

std::vector<std::string> WholeModel::remarks() const {
  std::vector<std::string> lines;
  lines.reserve(notes.size() + warnings.size());
  for (const std::string& note : notes) lines.push_back("note: " + note);
  for (const std::string& warning : warnings) lines.push_back("warning: " + warning);
  return lines;
}

}  // namespace volute
