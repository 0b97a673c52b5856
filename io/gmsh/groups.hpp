#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/gmsh/gmsh_file.hpp"

// The physical groups of the model that Gmsh has open.
namespace volute::msh {

struct Element {
  std::array<std::size_t, 8> corners{};  ///< The tags of their nodes
  int corner_count{};
  bool curved{};  ///< It has further nodes
  int entity{};   ///< The volume or surface, as it was before any partition
  int piece{};    ///< The part of it that lies in one partition, or else the same
};

/// By name, in the file's order. An element of several groups is in each.
using Groups = std::map<std::string, std::vector<Element>>;

/// By element, its physical tag, or 0. Format 2 gives each element its own, and Gmsh's reader spreads that over the
/// element's whole entity, of which other programs write only one.
using PhysicalTags = std::unordered_map<std::size_t, int>;

/// Opens a file of format 2 for these alone, and leaves Gmsh empty.
PhysicalTags read_physical_tags(const std::filesystem::path& file);

/// Of volumes or surfaces. A group without a name is block_<tag> or set_<tag>, and the name "" holds the cells that are
/// in none. What partitioning added is left out.
Groups groups_of(int dimension, const PhysicalTags& physical_tags);

/// The numbers of the partitions that have cells; none in a mesh that is not partitioned.
std::vector<int> partitions_with_cells();

/// Leaves each cell in one group: the one that has a role, where it is in several. Those that are in none go to
/// volume_<tag>. A group that loses all its cells stays only if it has a role. Throws MeshError where the roles do not
/// settle it.
Groups one_group_each(Groups volumes, const GroupRole& role_of);

}  // namespace volute::msh
