#pragma once

#include <cstddef>

/// Bounds on a mesh's size, far above what one process can set up.
namespace volute {

constexpr std::size_t max_winding_cells = 10'000'000;  ///< Keeps the count of matrix entries within 32 bits
constexpr std::size_t max_mesh_items = 100'000'000;    ///< Nodes, or cells
constexpr std::size_t max_mesh_names = 100'000;        ///< Blocks, side sets or nodal fields of an Exodus file
constexpr std::size_t max_gmsh_file_gib = 4;           ///< It is read whole

}  // namespace volute
