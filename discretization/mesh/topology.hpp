#pragma once

#include <array>
#include <string>
#include <vector>

#include "discretization/mesh/cell_shape.hpp"
#include "discretization/mesh/groups.hpp"
#include "discretization/mesh/roles.hpp"

namespace volute {

/// The cells of a mesh with their roles, edges and neighbours. It refers to the mesh, which must outlive it.
class Topology {
 public:
  struct Cell {
    const int* nodes{};
    CellType type{};
    Region region{};
    int pancake{}, block{};
    std::array<std::uint8_t, max_sides> tags{};  ///< Whole and terminal contacts are marked on both cells
    std::array<int, max_sides> neighbours{};     ///< Cell across each side, or -1
    std::array<int, max_edges> edges{};
  };

  /// Throws MeshError where a block has no role or the cells do not fit together.
  explicit Topology(const Mesh& source);

  const Mesh& mesh;
  std::vector<Cell> cells;
  /// An edge runs from its first node to its second. All the edges of a ring run the same way.
  std::vector<std::array<int, 2>> edges;
  /// Of each node in a swept mesh; -1 where there is none.
  std::vector<int> ring, plane;
  int sectors = 0;  ///< 0 unless the mesh is swept

  /// +1 if a cell's own edge runs with the mesh's edge, else -1.
  [[nodiscard]] int edge_sign(const Cell& cell, int edge) const {
    return cell.nodes[cell_shape(cell.type).edges[edge][0]] == edges[cell.edges[edge]][0] ? 1 : -1;
  }

  /// The neighbour's own number for the side that it shares with a cell.
  [[nodiscard]] int facing_side(int cell, int side) const;

  /// The seam is the sector between the last plane and the first.
  [[nodiscard]] bool on_seam(int node) const { return plane[node] == 0 || plane[node] == sectors - 1; }

  /// Such as `cell 12 of block "air_tet"`, counted from 1.
  [[nodiscard]] std::string describe(int cell) const;

 private:
  void read_sweep();
  void find_edges();
  void find_neighbours();
  void tag_sides();
};

/// The place of a mesh node among a cell's nodes.
inline int corner_of(const Topology::Cell& cell, int node) {
  int corner = 0;
  while (cell.nodes[corner] != node) ++corner;
  return corner;
}

}  // namespace volute
