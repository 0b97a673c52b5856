#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "discretization/mesh/mesh.hpp"

namespace volute {

/// Reads a .msh file. Physical volumes become blocks and physical surfaces side sets, called block_<tag> and set_<tag>
/// if they have no name; a volume in no group is volume_<tag>. A block of several cell types is split, and each part
/// gets a suffix such as _tet. Scalar node data become nodal fields. Second-order cells give their corners, with a line
/// in `notes`. Any fault is an InputError naming the file. Only in a build with Gmsh.
Mesh read_gmsh(const std::filesystem::path& path, std::vector<std::string>& notes);

}  // namespace volute
