#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "discretization/mesh/mesh.hpp"

namespace volute {

/// The role that a physical volume of this name has, or "" for none. Equal texts stand for equal roles.
using GroupRole = std::function<std::string(const std::string& name)>;

/// Reads a .msh file. Physical volumes become blocks and physical surfaces side sets, called block_<tag> and set_<tag>
/// if they have no name; a volume in no group is volume_<tag>, and one in several goes to the one with a role. A
/// block of several cell types is split, and each part gets a suffix such as _tet. The first step of scalar node data
/// becomes a nodal field. Second-order cells give their corners, with a line in `notes`. Any fault is an InputError
/// naming the file. Only in a build with Gmsh.
Mesh read_gmsh(const std::filesystem::path& path, const GroupRole& role_of, std::vector<std::string>& notes);

}  // namespace volute
