#include "io/gmsh/groups.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <gmsh.h>

namespace volute::msh {
namespace {

using Tags = std::vector<std::size_t>;

std::vector<int> entities_of(int dimension) {
  gmsh::vectorpair pairs;
  gmsh::model::getEntities(pairs, dimension);
  std::vector<int> tags;
  for (const auto& pair : pairs) tags.push_back(pair.second);
  return tags;
}

/// Calls visit(tag, element) for those of an entity. A partitioned model has two further kinds of entity, which are
/// passed over: ghosts, which repeat cells, and the surfaces between partitions, which bear their volume's groups.
template <class Visit>
void for_elements(int dimension, int entity, const Visit& visit) {
  std::string kind;
  int parent_dimension = -1, parent = -1;
  gmsh::model::getType(dimension, entity, kind);
  gmsh::model::getParent(dimension, entity, parent_dimension, parent);
  if (kind.rfind("Ghost", 0) == 0 || parent_dimension > dimension) return;
  std::vector<int> types;
  std::vector<Tags> tags, nodes;
  gmsh::model::mesh::getElements(types, tags, nodes, dimension, entity);
  for (std::size_t k = 0; k < types.size(); ++k) {
    std::string name;
    int own_dimension = 0, order = 0, width = 0, corners = 0;
    std::vector<double> places;
    gmsh::model::mesh::getElementProperties(types[k], name, own_dimension, order, width, places, corners);
    Element element{{}, corners, width > corners, parent_dimension == dimension ? parent : entity, entity};
    for (std::size_t e = 0; e < tags[k].size(); ++e) {
      for (int a = 0; a < std::min(corners, 8); ++a) element.corners[a] = nodes[k].at(e * width + a);
      visit(tags[k][e], element);
    }
  }
}

}  // namespace

PhysicalTags read_physical_tags(const std::filesystem::path& file) {
  // Each group then becomes an entity.
  gmsh::option::setNumber("Mesh.SwitchElementTags", 1);
  gmsh::option::setNumber("Mesh.PartitionConvertMsh2", 0);
  gmsh::merge(file.string());
  PhysicalTags physical_tags;
  for (const int dimension : {2, 3}) {
    for (const int group : entities_of(dimension)) {
      if (group >= 0)
        for_elements(dimension, group, [&](std::size_t tag, const Element&) { physical_tags[tag] = group; });
    }
  }
  gmsh::clear();
  gmsh::option::setNumber("Mesh.SwitchElementTags", 0);
  return physical_tags;
}

Groups groups_of(int dimension, const PhysicalTags& physical_tags) {
  const auto is_in = [&](std::size_t element, int group, bool by_entity) {
    const auto own = physical_tags.find(element);
    return own == physical_tags.end() ? by_entity : own->second == group;
  };
  gmsh::vectorpair physicals;
  gmsh::model::getPhysicalGroups(physicals, dimension);
  Groups groups;
  std::set<int> grouped;
  for (const auto& physical : physicals) {
    const int group = physical.second;
    std::string name;
    std::vector<int> entities;
    gmsh::model::getPhysicalName(dimension, group, name);
    gmsh::model::getEntitiesForPhysicalGroup(dimension, group, entities);
    if (name.empty()) name = fmt::format("{}_{}", dimension == 3 ? "block" : "set", group);
    for (const int entity : entities) {
      grouped.insert(entity);
      for_elements(dimension, entity, [&](std::size_t tag, const Element& element) {
        if (is_in(tag, group, true)) groups[name].push_back(element);
      });
    }
  }
  if (dimension < 3) return groups;
  for (const int entity : entities_of(dimension)) {
    for_elements(dimension, entity, [&](std::size_t tag, const Element& element) {
      if (is_in(tag, 0, grouped.count(entity) == 0)) groups[""].push_back(element);
    });
  }
  return groups;
}

std::vector<int> partitions_with_cells() {
  std::set<int> found;
  for (const int volume : entities_of(3)) {
    std::vector<int> partitions;
    gmsh::model::getPartitions(3, volume, partitions);
    bool has_cells = false;
    if (!partitions.empty()) for_elements(3, volume, [&](std::size_t, const Element&) { has_cells = true; });
    if (has_cells) found.insert(partitions.begin(), partitions.end());
  }
  return {found.begin(), found.end()};
}

}  // namespace volute::msh
