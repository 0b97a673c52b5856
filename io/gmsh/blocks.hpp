#pragma once

#include <string>
#include <vector>

#include "io/gmsh/gmsh_file.hpp"
#include "io/gmsh/groups.hpp"

namespace volute::msh {

/// Leaves each cell in one group: the one that has a role, where it is in several. Those that are in none go to
/// volume_<tag>. A group that loses all its cells stays only if it has a role. Throws MeshError where the roles do not
/// settle it.
Groups one_group_each(Groups volumes, const GroupRole& role_of);

}  // namespace volute::msh
