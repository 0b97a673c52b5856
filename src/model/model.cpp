#include "src/model/model.hpp"

#include <algorithm>
#include <new>

#include <fmt/format.h>

#include "discretization/core/host_threads.hpp"
#include "discretization/partition/cell_records.hpp"
#include "discretization/partition/partition.hpp"
#include "features.hpp"
#include "io/exodus/slices.hpp"
#include "physics/winding/segments.hpp"
#include "src/model/laws.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

/// Null unless the file holds the deck's own mesh. Only then are its cuts known without a look at all of it.
std::unique_ptr<Model> sliced_model(const deck::Deck& deck, const Communicator& ranks) try {
  std::optional<MagnetPlan> plan;
  on_root(ranks, [&] { plan = likely_plan_of_file(deck); });
  plan = plan_of_root(ranks, std::move(plan));
  if (!plan) return nullptr;
  std::unique_ptr<Model> model = swept_model(deck, ranks, *plan);
  return file_has_parts(*deck.mesh.file, deck.mesh.unit, model->mesh, model->ids, ranks) ? std::move(model) : nullptr;
} catch (const InputError&) {  // The file itself may suit the deck
  return nullptr;
}

}  // namespace

std::shared_ptr<const Mesh> Model::whole_mesh() const {
  if (kept) return kept;
  return swept ? std::make_shared<const Mesh>(swept->whole()) : std::shared_ptr<const Mesh>(kept, &mesh);
}

std::vector<std::string> Model::remarks() const {
  std::vector<std::string> lines;
  lines.reserve(notes.size() + warnings.size());
  for (const std::string& note : notes) lines.push_back("note: " + note);
  for (const std::string& warning : warnings) lines.push_back("warning: " + warning);
  return lines;
}

void Model::keep_only_mesh() {
  topology.reset();
  ids = {};
  magnetic = {};
  thermal = {};
}

void Model::number_unknowns(const deck::Deck& deck, const AirTopology& air) {
  check_reaches(deck, windings);
  const std::vector<Defect> defects = defects_of(deck);
  std::vector<Defect> heated;
  for (const deck::Heater& heater : deck.heaters) {
    // A long heater leaves most of its turns round. Among many fine sectors, a short one's cost more than they save.
    if (heater.to - heater.from < 2 && !freedom_of(deck).sectors)
      heated.push_back({heater.pancake, heater.from, heater.to});
  }
  const auto breaks_symmetry = [&](int cell) {
    if (defects.empty() && heated.empty()) return false;
    const CellRecord record = cell_record(*topology, cell);
    const ConductorRecord conductor = conductor_record(*topology, cell);
    if (!in_defective_turn(record, conductor, defects))
      return in_defective_turn(record, conductor, heated) && is_one_turn_thick(record, conductor);
    if (is_one_turn_thick(record, conductor)) return true;
    throw MeshError(topology->describe(cell) +
                    " is not one turn of the spiral, and holds a turn with a defect. Such a turn needs cells of its "
                    "own, as `volute mesh` writes them from a deck with the same magnet.defects");
  };
  for_each_on_host(deck.physics == deck::Physics::magnetic ? 1 : 2, [&](int field) {
    if (field == 0) magnetic = number_magnetic(*topology, air, breaks_symmetry);
    if (field == 1) thermal = number_thermal(*topology, deck.cooling.lead_ends == deck::LeadEnds::fixed);
  });
  assign_owners(ids, magnetic, thermal);
}

// Checkpoints hold the signature, so its sums must stay as they are. A node counts on the rank of its first cell.
void Model::survey(const deck::Deck& deck, const Collectives& ranks) {
  enum { nodes, cells, coordinates, regions, fields, temperatures };
  std::vector<double> sums(temperatures + 1);
  std::vector<int> rank_of_node(mesh.points.size());
  for (auto c = static_cast<int>(ids.cells.size()) - 1; c >= 0; --c) {
    const Topology::Cell& cell = topology->cells[c];
    for (int a = 0; a < node_count(cell.type); ++a) rank_of_node[cell.nodes[a]] = ids.ranks[c];
    if (ids.ranks[c] == ranks.rank())
      ++sums[cells], sums[regions] += (1 + ids.cells[c] % 7) * static_cast<int>(cell.region);
  }
  for (std::size_t node = 0; node < mesh.points.size(); ++node) {
    if (rank_of_node[node] != ranks.rank()) continue;
    const Point& at = mesh.points[node];
    ++sums[nodes];
    sums[coordinates] += (1 + ids.nodes[node] % 7) * (std::abs(at[0]) + 2 * std::abs(at[1]) + 3 * std::abs(at[2]));
  }
  sums[fields] = static_cast<double>(std::count(magnetic.owners.begin(), magnetic.owners.end(), ranks.rank()));
  sums[temperatures] = static_cast<double>(std::count(thermal.owners.begin(), thermal.owners.end(), ranks.rank()));
  ranks.sum(sums.data(), static_cast<int>(sums.size()));
  cell_count = static_cast<int>(sums[cells]);
  size = {sums[fields], sums[temperatures]};
  signature.assign(sums.begin(), sums.begin() + fields);
  placement = place_instruments(deck, *topology, ids, windings, ranks);
}

std::unique_ptr<Model> model_of(const deck::Deck& deck, const Communicator& ranks) {
  if (!deck.mesh.file && deck.mesh.air.cells == deck::AirCells::swept) return swept_model(deck, ranks, plan_of(deck));
  if (std::unique_ptr<Model> sliced = deck.mesh.file ? sliced_model(deck, ranks) : nullptr) return sliced;
  std::unique_ptr<Model> whole;
  on_root(ranks, [&] { whole = whole_model(deck); });
  return spread_model(deck, ranks, std::move(whole));
}

CrossSection cross_section_of([[maybe_unused]] const deck::Deck& deck, [[maybe_unused]] const MagnetPlan& plan) {
  if constexpr (features::gmsh) {
    return mesh_cross_section(plan);
  } else {
    throw InputError(deck.locate("mesh") +
                     "this Volute was built without Gmsh, and cannot make a mesh. Give mesh.file, which `volute mesh` "
                     "writes in a build that has Gmsh.");
  }
}

void as_mesh_input(const deck::Deck& deck, bool is_file, const std::function<void()>& work) try {
  work();
} catch (const InputError& error) {
  if (!is_file) throw;
  throw InputError(deck.locate("mesh.file") + error.what());
} catch (const std::bad_alloc&) {
  throw InputError(deck.locate(is_file ? "mesh.file" : "mesh") + "the mesh does not fit in memory. Use a coarser one.");
} catch (const MeshError& error) {
  if (is_file)
    throw InputError(fmt::format("{}{}: {}.", deck.locate("mesh.file"), deck.mesh.file->string(), error.what()));
  throw InputError(
      fmt::format("{}this magnet cannot be meshed: {}. Check its sizes, or {}.", deck.locate("mesh"), error.what(),
                  deck.mesh.air.cells == deck::AirCells::swept ? "lower mesh.air.growth" : "use swept air"));
}

}  // namespace volute
