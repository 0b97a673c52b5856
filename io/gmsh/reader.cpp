#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <unordered_map>

#include <fmt/format.h>

#include "discretization/mesh/cell_shape.hpp"
#include "discretization/mesh/roles.hpp"
#include "discretization/mesher/gmsh_session.hpp"
#include "io/gmsh/crash_guard.hpp"
#include "io/gmsh/gmsh_file.hpp"
#include "io/gmsh/vetted_copy.hpp"
#include "io/input_error.hpp"
#include "io/text/strings.hpp"

namespace volute {
namespace {

using Tags = std::vector<std::size_t>;
using FaceKey = std::array<int, 4>;  ///< Its nodes in order, after a -1 for a triangle

FaceKey key_of(std::vector<int> nodes) {
  nodes.resize(4, -1);
  std::sort(nodes.begin(), nodes.end());
  return {nodes[0], nodes[1], nodes[2], nodes[3]};
}

/// Calls visit(corners, nodes of each element, their tags) for each type of element in an entity. Corners come first.
template <class Visit>
void for_elements(int dimension, int entity, const Visit& visit) {
  std::vector<int> types;
  std::vector<Tags> elements, nodes;
  gmsh::model::mesh::getElements(types, elements, nodes, dimension, entity);
  for (std::size_t k = 0; k < types.size(); ++k) {
    std::string name;
    int own_dimension = 0, order = 0, width = 0, corners = 0;
    std::vector<double> places;
    gmsh::model::mesh::getElementProperties(types[k], name, own_dimension, order, width, places, corners);
    if (!nodes[k].empty()) visit(corners, width, nodes[k]);
  }
}

/// Each physical group's entities, by its name.
std::map<std::string, std::vector<int>> groups_of(int dimension, const char* kind) {
  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups, dimension);
  std::map<std::string, std::vector<int>> result;
  for (const auto& group : groups) {
    std::string name;
    std::vector<int> entities;
    gmsh::model::getPhysicalName(dimension, group.second, name);
    gmsh::model::getEntitiesForPhysicalGroup(dimension, group.second, entities);
    std::vector<int>& all = result[name.empty() ? fmt::format("{}_{}", kind, group.second) : name];
    all.insert(all.end(), entities.begin(), entities.end());
  }
  return result;
}

class Reader {
 public:
  Reader(std::filesystem::path path, std::vector<std::string>& notes) : path_(std::move(path)), notes_(notes) {}

  Mesh read() {
    Tags tags;
    std::vector<double> coordinates, parameters;
    gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
    for (std::size_t k = 0; k < tags.size(); ++k)
      nodes_[tags[k]].point = {coordinates[3 * k], coordinates[3 * k + 1], coordinates[3 * k + 2]};
    for (const auto& [name, volumes] : blocks()) read_block(name, volumes);
    if (mesh_.blocks.empty()) {
      fail(
          "has no volume cells, and a three-dimensional mesh is needed. Mesh it with gmsh -3, and put every volume in "
          "a physical group");
    }
    read_side_sets();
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

  [[nodiscard]] std::map<std::string, std::vector<int>> blocks() const {
    std::map<std::string, std::vector<int>> named = groups_of(3, "block");
    std::map<int, std::string> block_of;
    for (const auto& [name, volumes] : named) {
      for (const int volume : volumes) {
        if (block_of.emplace(volume, name).second) continue;
        fail(fmt::format("volume {} is in the physical groups \"{}\" and \"{}\", and can be in one block only", volume,
                         block_of[volume], name));
      }
    }
    gmsh::vectorpair all;
    gmsh::model::getEntities(all, 3);
    for (const auto& volume : all) {
      if (block_of.count(volume.second) == 0) named[fmt::format("volume_{}", volume.second)].push_back(volume.second);
    }
    return named;
  }

  int corner_number(std::size_t tag) {
    Node& node = nodes_.at(tag);
    if (node.number >= 0) return node.number;
    if (!std::isfinite(node.point[0] + node.point[1] + node.point[2])) fail(fmt::format("node {} is not finite", tag));
    mesh_.points.push_back(node.point);
    return node.number = static_cast<int>(mesh_.points.size()) - 1;
  }

  // Gmsh and Exodus order the corners alike.
  void read_block(const std::string& name, const std::vector<int>& volumes) {
    std::map<int, std::vector<int>> by_corners;
    bool curved = false;
    for (const int volume : volumes) {
      for_elements(3, volume, [&](int corners, int width, const Tags& nodes) {
        curved = curved || width > corners;
        for (std::size_t k = 0; k < nodes.size(); ++k) {
          if (static_cast<int>(k % width) < corners) by_corners[corners].push_back(corner_number(nodes[k]));
        }
      });
    }
    if (curved) note(fmt::format("block \"{}\" has cells of second order or more; only their corners are used", name));
    const bool mixed = by_corners.size() > 1;
    for (const CellType type : {CellType::hexahedron, CellType::wedge, CellType::pyramid, CellType::tetrahedron}) {
      if (auto cells = by_corners.extract(node_count(type)))
        mesh_.blocks.push_back({mixed ? name + "_" + type_suffix(type) : name, type, std::move(cells.mapped())});
    }
    if (!by_corners.empty())
      fail(fmt::format("block \"{}\" has cells that are not hexahedra, wedges, pyramids or tetrahedra", name));
  }

  void read_side_sets() {
    std::map<std::string, std::set<FaceKey>> sets;
    std::map<FaceKey, Side> sides;
    for (const auto& group : groups_of(2, "set")) {
      for (const int surface : group.second) {
        for_elements(2, surface, [&](int corners, int width, const Tags& nodes) {
          for (std::size_t first = 0; first < nodes.size(); first += width) {
            std::vector<int> face(corners);
            for (int a = 0; a < corners; ++a) face[a] = nodes_.at(nodes[first + a]).number;
            sets[group.first].insert(key_of(face));
            sides[key_of(face)] = {-1, -1};
          }
        });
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
      double time = 0;
      int components = 0;
      gmsh::option::getString(fmt::format("View[{}].Name", gmsh::view::getIndex(view)), name);
      gmsh::view::getModelData(view, 0, kind, tags, data, time, components);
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

}  // namespace

Mesh read_gmsh(const std::filesystem::path& path, std::vector<std::string>& notes) {
  const VettedCopy copy(path);
  const GmshSession session;
  try {
    {
      const CrashGuard guard(path.string() + ": is damaged: Gmsh cannot read it.", copy.path());
      gmsh::merge(copy.path().string());
    }
    if (GmshSession::last_error().empty()) return Reader(path, notes).read();
  } catch (const InputError&) {
    throw;
  } catch (...) {
    // Reported below, like a fault that Gmsh only logs.
  }
  std::string reason = GmshSession::last_error();
  text::replace_all(reason, copy.path().string(), path.string());
  throw InputError(fmt::format("{}: is damaged{}.", path.string(), reason.empty() ? "" : ": " + reason));
}

}  // namespace volute
