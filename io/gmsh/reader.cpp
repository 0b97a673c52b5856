#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>

#include <fmt/format.h>

#include "discretization/elements/cell_shape.hpp"
#include "discretization/mesh/roles.hpp"
#include "discretization/mesher/gmsh_session.hpp"
#include "io/files/errors.hpp"
#include "io/gmsh/checked_copy.hpp"
#include "io/gmsh/gmsh_file.hpp"
#include "io/gmsh/groups.hpp"
#include "io/text/strings.hpp"

namespace volute {
namespace {

using Tags = std::vector<std::size_t>;
using FaceKey = std::array<int, 4>;  ///< Its nodes in order, after a -1 for a triangle

enum class Partitions { kept, ignored };

FaceKey key_of(std::vector<int> nodes) {
  nodes.resize(4, -1);
  std::sort(nodes.begin(), nodes.end());
  return {nodes[0], nodes[1], nodes[2], nodes[3]};
}

class Reader {
 public:
  Reader(std::filesystem::path path, std::vector<std::string>& notes) : path_(std::move(path)), notes_(notes) {}

  /// Format 2 does not count its partitions, but Gmsh puts a part's number in the name of its file. `present` are
  /// the partitions that have cells.
  void check_whole(const MshOutline& outline, const std::vector<int>& present) const {
    if (present.size() != 1) return;
    const std::string stem = path_.stem().string();
    const bool numbered = stem.substr(std::min(stem.rfind('_'), stem.size())) == fmt::format("_{}", present[0]);
    if (outline.is_format_2 ? !numbered && present[0] <= 1 : outline.partitions <= 1) return;
    fail(
        fmt::format("holds only partition {} of its mesh. Save the mesh as one file, without -part_split or "
                    "Mesh.PartitionSplitMeshFiles",
                    present[0]));
  }

  Mesh read(const MshOutline& outline, const msh::PhysicalTags& physical_tags, const GroupRole& role_of) {
    Tags tags;
    std::vector<double> coordinates, parameters;
    gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
    for (std::size_t k = 0; k < tags.size(); ++k)
      nodes_[tags[k]].point = {coordinates[3 * k], coordinates[3 * k + 1], coordinates[3 * k + 2]};
    read_blocks(outline, msh::groups_of(3, physical_tags), role_of);
    if (mesh_.blocks.empty()) {
      fail(
          "has no volume cells, and a three-dimensional mesh is needed. Mesh it with gmsh -3, and put every volume in "
          "a physical group");
    }
    read_side_sets(msh::groups_of(2, physical_tags));
    read_nodal_fields();
    return std::move(mesh_);
  }

 private:
  struct Node {
    Point point{};
    int number = -1;  ///< In the mesh, once a cell has it as a corner
  };

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}: {}.", path_.string(), cause));
  }
  void note(const std::string& text) { notes_.push_back(fmt::format("{}: {}.", path_.string(), text)); }

  void read_blocks(const MshOutline& outline, msh::Groups volumes, const GroupRole& role_of) {
    const bool groups_lost = outline.is_format_2 && outline.names_volumes && volumes.size() == volumes.count("");
    for (const auto& [name, cells] : msh::one_group_each(std::move(volumes), role_of)) {
      if (groups_lost && role_of(name).empty()) {
        fail(
            fmt::format("names physical groups, and has no cell in any: format 2 loses them under -save_all or "
                        "Mesh.SaveAll. Save it without that or in format 4, or give \"{}\" and its like a role under "
                        "mesh.blocks",
                        name));
      }
      read_block(name, cells);
    }
  }

  int corner_number(std::size_t tag) {
    Node& node = nodes_.at(tag);
    if (node.number >= 0) return node.number;
    if (!std::isfinite(node.point[0] + node.point[1] + node.point[2])) fail(fmt::format("node {} is not finite", tag));
    mesh_.points.push_back(node.point);
    return node.number = static_cast<int>(mesh_.points.size()) - 1;
  }

  // Gmsh and Exodus order the corners alike.
  void read_block(const std::string& name, const std::vector<msh::Element>& elements) {
    std::map<int, std::vector<int>> by_corners;
    bool curved = false;
    for (const msh::Element& cell : elements) {
      curved = curved || cell.curved;
      std::vector<int>& nodes = by_corners[cell.corner_count];
      for (int a = 0; a < std::min(cell.corner_count, 8); ++a) nodes.push_back(corner_number(cell.corners[a]));
    }
    if (elements.empty()) mesh_.blocks.push_back({name, CellType::tetrahedron, {}});  // The deck names it
    if (curved) note(fmt::format("block \"{}\" has cells of second order or more; only their corners are used", name));
    const bool mixed = by_corners.size() > 1;
    for (const CellType type : {CellType::hexahedron, CellType::wedge, CellType::pyramid, CellType::tetrahedron}) {
      if (auto cells = by_corners.extract(node_count(type)))
        mesh_.blocks.push_back({mixed ? name + "_" + type_suffix(type) : name, type, std::move(cells.mapped())});
    }
    if (!by_corners.empty())
      fail(fmt::format("block \"{}\" has cells that are not hexahedra, wedges, pyramids or tetrahedra", name));
  }

  void read_side_sets(const msh::Groups& surfaces) {
    std::map<std::string, std::set<FaceKey>> sets;
    std::map<FaceKey, Side> sides;
    for (const auto& [name, elements] : surfaces) {
      for (const msh::Element& element : elements) {
        std::vector<int> face(std::min(element.corner_count, 4));
        for (std::size_t a = 0; a < face.size(); ++a) face[a] = nodes_.at(element.corners[a]).number;
        sets[name].insert(key_of(face));
        sides[key_of(face)] = {-1, -1};
      }
    }
    find_sides(sides);
    for (const auto& [name, faces] : sets) {
      std::vector<Side>& set = mesh_.side_sets[name];
      for (const FaceKey& face : faces) {
        if (sides[face].cell >= 0) set.push_back(sides[face]);
      }
      if (set.size() < faces.size())
        note(fmt::format("side set \"{}\" loses {} faces that are no side of any cell", name,
                         faces.size() - set.size()));
    }
  }

  void find_sides(std::map<FaceKey, Side>& sides) const {
    int cell = 0;
    for (const Block& block : mesh_.blocks) {
      for (int c = 0; c < block.size() && !sides.empty(); ++c, ++cell) {
        for (int side = 0; side < side_count(block.type); ++side) {
          std::vector<int> face = cell_shape(block.type).sides[side];
          for (int& corner : face) corner = block.nodes[c * node_count(block.type) + corner];
          const auto wanted = sides.find(key_of(std::move(face)));
          if (wanted != sides.end()) wanted->second = {cell, side};
        }
      }
    }
  }

  void read_nodal_fields() {
    std::vector<int> views;
    gmsh::view::getTags(views);
    for (const int view : views) {
      std::string name, kind;
      Tags tags;
      std::vector<std::vector<double>> data;
      double time = 0, steps = 0;
      int components = 0;
      gmsh::option::getString(fmt::format("View[{}].Name", gmsh::view::getIndex(view)), name);
      gmsh::option::getNumber(fmt::format("View[{}].NbTimeStep", gmsh::view::getIndex(view)), steps);
      // Gmsh puts empty steps before the first that the file has.
      for (int step = 0; step < steps && tags.empty(); ++step)
        gmsh::view::getModelData(view, step, kind, tags, data, time, components);
      if (kind != "NodeData" || components != 1) continue;
      std::vector<double>& values = mesh_.nodal_fields[name];
      values.resize(mesh_.points.size());
      for (std::size_t k = 0; k < tags.size(); ++k) {
        const auto node = nodes_.find(tags[k]);
        if (node == nodes_.end() || node->second.number < 0) continue;
        if (!std::isfinite(data[k].at(0)))
          fail(fmt::format("nodal field \"{}\" is not finite at node {}", name, tags[k]));
        values[node->second.number] = data[k][0];
      }
    }
  }

  std::filesystem::path path_;
  std::vector<std::string>& notes_;
  std::unordered_map<std::size_t, Node> nodes_;
  Mesh mesh_;
};

/// Nothing if Gmsh finds a fault, which is then in `reason`.
std::optional<Mesh> try_reading(const std::filesystem::path& path, const CheckedCopy& copy, Partitions partitions,
                                const GroupRole& role_of, std::vector<std::string>& notes, std::string& reason) {
  const GmshSession session;
  try {
    msh::PhysicalTags physical_tags;
    {
      const CrashGuard guard(path.string() + ": is damaged: Gmsh cannot read it.", copy.path());
      if (copy.outline().is_format_2) physical_tags = msh::read_physical_tags(copy.path());
      gmsh::option::setNumber("Mesh.PartitionConvertMsh2", partitions == Partitions::kept ? 1 : 0);
      gmsh::merge(copy.path().string());
    }
    if (GmshSession::last_error().empty()) {
      Reader reader(path, notes);
      reader.check_whole(copy.outline(),
                         partitions == Partitions::kept ? msh::partitions_with_cells() : std::vector{1});
      return reader.read(copy.outline(), physical_tags, role_of);
    }
  } catch (const InputError&) {
    throw;
  } catch (const MeshError& error) {
    throw InputError(fmt::format("{}: {}.", path.string(), error.what()));
  } catch (...) {
    // Reported below, like a fault that Gmsh only logs.
  }
  reason = GmshSession::last_error();
  return std::nullopt;
}

}  // namespace

Mesh read_gmsh(const std::filesystem::path& path, const GroupRole& role_of, std::vector<std::string>& notes) {
  const CheckedCopy copy(path);
  std::string reason;
  std::optional<Mesh> mesh = try_reading(path, copy, Partitions::kept, role_of, notes, reason);
  // Gmsh fails to rebuild the partitions of format 2 where there is only one.
  if (!mesh && copy.outline().is_format_2) mesh = try_reading(path, copy, Partitions::ignored, role_of, notes, reason);
  if (mesh) return std::move(*mesh);
  text::replace_all(reason, copy.path().string(), path.string());
  throw InputError(fmt::format("{}: is damaged{}.", path.string(), reason.empty() ? "" : ": " + reason));
}

}  // namespace volute
