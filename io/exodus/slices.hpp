#pragma once

#include <filesystem>

#include "discretization/core/collectives.hpp"
#include "discretization/mesh/mesh_part.hpp"

// Reads a mesh file in slices, so that no rank need hold it. A file that cannot be read is only said not to match:
// read_exodus tells why.
namespace volute {

/// Those of its first rings; 0 unless it is a swept mesh with curved cells.
int planes_in_file(const std::filesystem::path& path);

/// Whether the file holds just the mesh whose parts the ranks have, in lengths of `unit` [m]. Each reads its own part.
/// Collective.
bool file_has_parts(const std::filesystem::path& path, double unit, const Mesh& part, const PartIds& ids,
                    const Collectives& ranks);

}  // namespace volute
