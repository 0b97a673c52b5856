#include "src/model/whole_model.hpp"

#include <algorithm>
#include <map>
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

Mesh generate(const deck::Deck& deck, const MagnetPlan& plan) {
  if constexpr (features::gmsh) {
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

/// Whether each plane of a curved mesh still lies at one angle about its centre, as it does unless the mesh was moved.
bool is_in_place(const Mesh& mesh) {
  const auto planes = mesh.nodal_fields.find(nodal_field::plane);
  if (planes == mesh.nodal_fields.end()) return false;
  std::map<double, double> angles;
  for (std::size_t node = 0; node < mesh.points.size(); ++node) {
    const double theta = polar_of(vec3_of(mesh.points[node]), mesh.nodal_fields.at(nodal_field::centre)[node]).theta;
    const double first = angles.try_emplace(planes->second[node], theta).first->second;
    if (planes->second[node] >= 0 && !(std::abs(std::remainder(theta - first, 2 * pi)) < 1e-5)) return false;
  }
  return true;
}

/// The deck's own, if a file holds just the mesh that this makes.
std::optional<MagnetPlan> plan_in_file(const deck::Deck& deck, const Mesh& mesh) {
  if (!features::gmsh || deck.mesh.has_roles || !mesh.is_curved() || !is_curved(deck)) return std::nullopt;
  try {
    const MagnetPlan plan = plan_of(deck);
    const std::vector<double>& planes = mesh.nodal_fields.at(nodal_field::plane);
    if (*std::max_element(planes.begin(), planes.end()) + 1 != static_cast<double>(plan.planes.size()))
      return std::nullopt;
    const Mesh own = generate(deck, plan);
    const auto is_near = [](const Point& a, const Point& b) { return norm(vec3_of(a) - vec3_of(b)) < 1e-12; };
    const auto is_like = [](const Block& a, const Block& b) { return a.name == b.name && a.nodes == b.nodes; };
    const auto is_as_long = [](const auto& a, const auto& b) {
      return a.first == b.first && a.second.size() == b.second.size();
    };
    const auto agree = [](const auto& a, const auto& b, const auto& test) {
      return std::equal(a.begin(), a.end(), b.begin(), b.end(), test);
    };
    if (agree(own.points, mesh.points, is_near) && agree(own.blocks, mesh.blocks, is_like) &&
        agree(own.side_sets, mesh.side_sets, is_as_long))
      return plan;
  } catch (const InputError&) {  // Then the file is another mesh
  } catch (const MeshError&) {
  }
  return std::nullopt;
}

Mesh read(const deck::Deck& deck, std::vector<std::string>& notes) {
  const deck::MeshOptions& options = deck.mesh;
  Mesh mesh = read_as_written(deck, notes);
  mesh.scale(options.unit);
  if (options.merge_within)
    notes.push_back(
        fmt::format("mesh.merge_within joins {} nodes to others.", merge_nodes(mesh, *options.merge_within)));
  if (mesh.is_curved() && !(options.curved && is_in_place(mesh))) {
    if (options.curved) notes.emplace_back("the mesh has been moved off its axis, so its cells are taken as flat.");
    mesh.nodal_fields.erase(nodal_field::centre);
  }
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

WholeModel::WholeModel(const deck::Deck& deck) { build(deck, deck.mesh.file.has_value(), std::nullopt); }

WholeModel::WholeModel(const deck::Deck& deck, std::optional<MagnetPlan> of_plan, std::optional<Mesh> stored)
    : plan(std::move(of_plan)) {
  build(deck, false, std::move(stored));
}

void WholeModel::keep_only_mesh() {
  topology.reset();
  magnetic = {};
  thermal = {};
}

void WholeModel::build(const deck::Deck& deck, bool reads_file, std::optional<Mesh> stored) {
  const std::optional<std::filesystem::path> file = reads_file ? deck.mesh.file : std::nullopt;
  try {
    if (!file && !plan) plan = plan_of(deck);
    mesh = file ? read(deck, notes) : (stored ? std::move(*stored) : generate(deck, *plan));
    if (file) plan = plan_in_file(deck, mesh);
    if (deck.mesh.air.cells != deck::AirCells::swept) plan.reset();
    topology = std::make_unique<Topology>(mesh, roles_of(deck, mesh));
    check_cells(*topology);
    if (file || topology->sectors == 0) check_conforming(*topology);
    windings = survey_windings(deck, *topology);
    const std::vector<Defect> defects = defects_of(deck);
    std::vector<Defect> heated;
    for (const deck::Heater& heater : deck.heaters) {
      // A long heater leaves most of its turns round. Among many fine sectors, a short one's cost more than they save.
      if (heater.to - heater.from < 2 && !freedom_of(deck).sectors)
        heated.push_back({heater.pancake, heater.from, heater.to});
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
