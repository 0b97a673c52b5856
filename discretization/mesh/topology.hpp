#pragma once

#include <array>
#include <string>
#include <vector>

#include "discretization/core/groups.hpp"
#include "discretization/elements/cell_geometry.hpp"
#include "discretization/elements/cell_shape.hpp"
#include "discretization/mesh/roles.hpp"

namespace volute {

/// A winding cell's nodal values, unwrapped where it spans the seam.
struct CellLayers {
  double layer[max_nodes]{}, angle[max_nodes]{};
  bool follows_turns{};  ///< All its nodes lie between turns, or between their strands
  bool in_seam{};        ///< It follows the turns, and is skewed by one strand to close them into rings
  int strands = 1;       ///< See Roles
};

/// The cells of a mesh with their roles, edges and neighbours. It refers to the mesh, which must outlive it.
class Topology {
 public:
  struct Cell {
    const int* nodes{};
    CellType type{};
    Region region{};
    int pancake{}, block{};
    std::array<SideRole, max_sides> sides{};  ///< Whole and terminal contacts are marked on both cells
    std::array<int, max_sides> neighbours{};  ///< Cell across each side, or -1
    std::array<int, max_edges> edges{};
  };

  /// Throws MeshError where the cells do not fit together, or a side set does not suit its role.
  /// In a rank's part of a mesh, a side on its edge is let be, since the cell behind it is missing.
  Topology(const Mesh& source, Roles source_roles, bool is_part = false);
  explicit Topology(const Mesh& source) : Topology(source, roles_by_name(source)) {}

  const Mesh& mesh;
  const Roles roles;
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

  /// The seam has a sector for each strand, and ends on the first plane.
  [[nodiscard]] int seam_start() const { return sectors - roles.strands; }
  [[nodiscard]] bool on_seam(int node) const { return plane[node] == 0 || plane[node] >= seam_start(); }

  /// Whether a cell's own bond is the surface of a plate or an overband, and not the winding's that faces it.
  [[nodiscard]] bool is_fitting(const Cell& cell) const { return roles.blocks[cell.block].fitting != Fitting::none; }

  /// Zero outside windings.
  [[nodiscard]] CellLayers layers(int cell) const;

  [[nodiscard]] CellGeometry geometry(int cell) const;

  /// The image of the mean of a side's nodes.
  [[nodiscard]] Point side_centre(int cell, int side) const;

  /// [m^2]
  [[nodiscard]] double side_area(int cell, int side) const;

  /// As Block::describe.
  [[nodiscard]] std::string describe(int cell) const;

 private:
  std::vector<Polar> polar_;         ///< Of each node in a curved mesh
  std::vector<Polar> polar_behind_;  ///< Along a path: for the sector that ends on the node

  void read_sweep(double most);
  void read_curvature();
  void find_edges();
  void find_neighbours();
  [[nodiscard]] Surface contact_within_turn(Side at) const;
  void tag_contact(const std::string& set, SideRole role, Side at);
  void tag_surface(const std::string& set, SideRole role, Side at);
};

/// Such as `(0.1, 0, 0.02) m`.
std::string describe_place(const Point& place);

/// Calls visit(edge of the mesh, sign) around a side, anticlockwise from outside.
template <class Visit>
void for_side_edges(const Topology& topology, const Topology::Cell& cell, int side, const Visit& visit) {
  const CellShape& shape = cell_shape(cell.type);
  for (int e = 0; e < static_cast<int>(shape.edges.size()); ++e) {
    const int along = shape.incidence[side][e];
    if (along != 0) visit(cell.edges[e], along * topology.edge_sign(cell, e));
  }
}

/// Calls visit(cell's index, cell, side) for every side of every cell.
template <class Visit>
void for_sides(const Topology& topology, const Visit& visit) {
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    for (int side = 0; side < side_count(topology.cells[c].type); ++side) visit(c, topology.cells[c], side);
  }
}

/// The place of a mesh node among a cell's nodes.
inline int corner_of(const Topology::Cell& cell, int node) {
  int corner = 0;
  while (cell.nodes[corner] != node) ++corner;
  return corner;
}

}  // namespace volute
