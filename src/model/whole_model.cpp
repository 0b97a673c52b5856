// A mesh that one rank has whole: from a file or a checkpoint, or with tetrahedral air.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "discretization/mesh/merge_nodes.hpp"
#include "discretization/mesh/soundness.hpp"
#include "discretization/partition/cell_records.hpp"
#include "features.hpp"
#include "io/exodus/exodus.hpp"
#include "io/exodus/slices.hpp"
#include "io/files/errors.hpp"
#include "io/gmsh/gmsh_file.hpp"
#include "io/text/strings.hpp"
#include "src/model/geometry.hpp"
#include "src/model/mesh_warnings.hpp"
#include "src/model/model.hpp"
#include "src/model/roles.hpp"

namespace volute {
namespace {

Mesh generate(const deck::Deck& deck, const MagnetPlan& plan) {
  Mesh swept = SweptMesh(plan, cross_section_of(deck, plan)).whole();
  if constexpr (features::gmsh) {
    if (deck.mesh.air.cells != deck::AirCells::swept) return with_tetrahedral_air(swept, plan);
  }
  return swept;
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
    const double theta = polar_of(vec3_of(mesh.points[node]), vec3_of(mesh.centre_of(node))).theta;
    const double first = angles.try_emplace(planes->second[node], theta).first->second;
    if (planes->second[node] >= 0 && !(std::abs(std::remainder(theta - first, 2 * pi)) < 1e-5)) return false;
  }
  return true;
}

/// The deck's own, if its file holds just the mesh that this makes.
std::optional<MagnetPlan> plan_in_file(const deck::Deck& deck) try {
  const std::optional<MagnetPlan> plan = likely_plan_of_file(deck);
  if (!plan) return std::nullopt;
  const Mesh own = generate(deck, *plan);
  return file_has_parts(*deck.mesh.file, deck.mesh.unit, own, PartIds(own), OneRank()) ? plan : std::nullopt;
} catch (const MeshError&) {  // Then the file is another mesh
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

std::unique_ptr<Model> build(const deck::Deck& deck, bool file, std::optional<MagnetPlan> plan,
                             std::optional<Mesh> stored) {
  auto model = std::make_unique<Model>();
  as_mesh_input(deck, file, [&] {
    if (!file && !plan) plan = plan_of(deck);
    const Mesh& mesh = model->mesh =
        file ? read(deck, model->notes) : (stored ? std::move(*stored) : generate(deck, *plan));
    if (deck.mesh.air.cells == deck::AirCells::swept) model->plan = file ? plan_in_file(deck) : plan;
    Roles roles = roles_of(deck, mesh);
    check_side_sets(deck, mesh);
    const Topology& topology = *(model->topology = std::make_unique<Topology>(mesh, std::move(roles)));
    check_cells(topology);
    if (file || topology.sectors == 0) check_conforming(topology);
    model->ids = PartIds(mesh);
    model->sectors = sector_sizes(topology);
    model->windings = survey_windings(deck, topology);
    model->number_unknowns(deck, analyse_air(topology));
  });
  model->survey(deck, OneRank());
  if (file) model->warnings = warnings_on_file(deck, *model->topology);
  return model;
}

}  // namespace

std::optional<MagnetPlan> likely_plan_of_file(const deck::Deck& deck) try {
  const deck::MeshOptions& options = deck.mesh;
  if (!features::gmsh || options.has_roles || options.merge_within || options.air.cells != deck::AirCells::swept ||
      !is_curved(deck))
    return std::nullopt;
  const MagnetPlan plan = plan_of(deck);
  return planes_in_file(*options.file) == static_cast<int>(plan.planes.size()) + plan.strands - 1 ? std::optional(plan)
                                                                                                  : std::nullopt;
} catch (const InputError&) {  // Then the file is another mesh
  return std::nullopt;
} catch (const MeshError&) {
  return std::nullopt;
}

std::unique_ptr<Model> whole_model(const deck::Deck& deck) { return build(deck, deck.mesh.file.has_value(), {}, {}); }

std::unique_ptr<Model> whole_model(const deck::Deck& deck, std::optional<MagnetPlan> plan, std::optional<Mesh> stored) {
  return build(deck, false, std::move(plan), std::move(stored));
}

}  // namespace volute
