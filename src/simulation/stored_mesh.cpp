#include "src/simulation/stored_mesh.hpp"

#include <algorithm>

#include "discretization/mesh/roles.hpp"

namespace volute {
namespace {

using Reals = std::vector<double>;
using Counts = std::vector<int>;

// Each block, side set and nodal field is a variable of its own. Nodes, cells and sides count from 1, as in Exodus.
const std::string block_prefix = "mesh.block.", set_prefix = "mesh.side_set.", field_prefix = "mesh.field.";

template <class Values>
void put_list(Checkpoint& checkpoint, const std::string& name, Values values, const char* units = "") {
  const std::size_t size = values.size();
  checkpoint.put(name, std::move(values), units, {{name + "_length", size}});
}

/// What follows the prefix, or nothing.
std::string after(const std::string& prefix, const std::string& name) {
  return name.rfind(prefix, 0) == 0 ? name.substr(prefix.size()) : "";
}

void require(bool holds) {
  if (!holds) throw MeshError("the stored mesh is damaged");
}

Block block_of(const std::string& label, const Counts& nodes, std::size_t node_total) {
  Block block{label.substr(label.find('.') + 1), {}, nodes};
  for (const CellType type : {CellType::wedge, CellType::pyramid, CellType::tetrahedron}) {
    if (block.name.substr(block.name.rfind('_') + 1) == type_suffix(type)) block.type = type;
  }
  for (int& node : block.nodes) require(--node >= 0 && node < static_cast<int>(node_total));
  return block;
}

}  // namespace

void store_mesh(const Mesh& mesh, Checkpoint& checkpoint) {
  Reals coordinates;
  for (const Point& point : mesh.points) coordinates.insert(coordinates.end(), point.begin(), point.end());
  const std::pair<std::string, std::size_t> node{"node", mesh.points.size()};
  checkpoint.put("mesh.points", std::move(coordinates), "m", {node, {"axis", 3}});
  int place = 100000;  // Keeps their order among the sorted names
  for (const Block& block : mesh.blocks) {
    Counts nodes = block.nodes;
    for (int& each : nodes) ++each;
    put_list(checkpoint, block_prefix + std::to_string(++place) + "." + block.name, std::move(nodes));
  }
  for (const auto& [name, sides] : mesh.side_sets) {
    Counts pairs;
    for (const Side side : sides) pairs.insert(pairs.end(), {side.cell + 1, side.side + 1});
    put_list(checkpoint, set_prefix + name, std::move(pairs));
  }
  for (const auto& [name, values] : mesh.nodal_fields) checkpoint.put(field_prefix + name, values, "", {node});
}

std::optional<Mesh> restore_mesh(const Checkpoint& checkpoint) {
  const auto& coordinates = checkpoint.get<Reals>("mesh.points");
  if (coordinates.empty()) return std::nullopt;
  Mesh mesh;
  for (std::size_t k = 0; k + 2 < coordinates.size(); k += 3)
    mesh.points.push_back({coordinates[k], coordinates[k + 1], coordinates[k + 2]});
  for (const auto& entry : checkpoint.variables) {  // The blocks come first
    const std::string& name = entry.first;
    const auto& counts = checkpoint.get<Counts>(name);
    if (const std::string label = after(block_prefix, name); !label.empty())
      mesh.blocks.push_back(block_of(label, counts, mesh.points.size()));
    if (const std::string field = after(field_prefix, name); !field.empty())
      require((mesh.nodal_fields[field] = checkpoint.get<Reals>(name)).size() == mesh.points.size());
    std::string set = after(set_prefix, name);
    if (set == "joints") set = soldered_set;  // As format 3 calls it
    const int cells = set.empty() ? 0 : mesh.cell_count();
    for (std::size_t k = 0; !set.empty() && k + 1 < counts.size(); k += 2) {
      require(counts[k] >= 1 && counts[k] <= cells && counts[k + 1] >= 1 && counts[k + 1] <= max_sides);
      mesh.side_sets[set].push_back({counts[k] - 1, counts[k + 1] - 1});
    }
  }
  return mesh;
}

// Each pancake's list follows that of the one before. A resolved turn is a layer of 0 turns.
void store_plan(const std::string& name, const MagnetPlan& plan, Checkpoint& checkpoint) {
  Counts layers;
  Reals levels;
  for (const PancakePlan& pancake : plan.pancakes) {
    for (const EffectiveTurn& layer : pancake.layers) layers.push_back(layer.resolved ? 0 : layer.turns);
    levels.insert(levels.end(), pancake.levels.begin(), pancake.levels.end());
  }
  put_list(checkpoint, name + ".planes", plan.planes, "turn");
  put_list(checkpoint, name + ".layers", std::move(layers));
  put_list(checkpoint, name + ".levels", std::move(levels), "1");
}

MagnetPlan restore_plan(const std::string& name, MagnetPlan plan, const Checkpoint& checkpoint) {
  if (checkpoint.get<Reals>(name + ".planes").empty()) return plan;
  plan.planes = checkpoint.get<Reals>(name + ".planes");
  const auto& layers = checkpoint.get<Counts>(name + ".layers");
  const auto& levels = checkpoint.get<Reals>(name + ".levels");
  auto layer = layers.begin();
  auto level = levels.begin();
  for (PancakePlan& pancake : plan.pancakes) {
    pancake.layers.clear();
    for (int first = 0; first < pancake.turns; first += pancake.layers.back().turns, ++layer) {
      require(layer != layers.end());
      pancake.layers.push_back({first, std::max(*layer, 1), *layer == 0});
    }
    const auto top = std::find(level, levels.end(), 1.0);
    require(top != levels.end());
    pancake.levels.assign(level, top + 1);
    level = top + 1;
  }
  return plan;
}

}  // namespace volute
