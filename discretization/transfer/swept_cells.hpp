#pragma once

#include <array>
#include <vector>

#include "discretization/core/groups.hpp"
#include "discretization/mesh/roles.hpp"
#include "discretization/mesher/sweep_path.hpp"

namespace volute {

/// A swept mesh as a cross-section times its sectors. Any two meshes of one magnet with one seam share these
/// coordinates, curved or flat. It refers to the mesh.
class SweptCells {
 public:
  enum Axis { radial, around, axial };

  /// A cell of the cross-section, all the way round.
  struct Patch {
    /// Its corners' least radius over all planes, and their z. A quadrilateral has its lower two first, each pair from
    /// the bore.
    std::vector<std::array<double, 2>> corners;
    std::vector<int> rings;
    bool is_air{};
    /// By sector. In the seam a resolved turn has two, the inner first; one of an air cell's fan stands for them all.
    std::vector<std::array<int, 2>> cells;

    /// Of a conductor.
    [[nodiscard]] std::array<double, 2> span(Axis axis) const;
  };

  struct Cell {
    const int* nodes{};
    CellType type{};
    bool is_air{};
  };

  /// The mesh's names are those that Volute gives, and it has the nodal fields of a sweep.
  SweptCells(const Mesh& mesh, const SweepPath& path);

  [[nodiscard]] int sectors() const { return static_cast<int>(planes.size()) - 1; }
  [[nodiscard]] int sector_at(double turn) const;

  /// Of a conductor's node, at which end of its patch and its sector it lies: 0 or 1, by Axis.
  [[nodiscard]] std::array<int, 3> ends_of(int cell, int corner) const;

  /// The patches that reach into a range of z, and some that are near it.
  [[nodiscard]] std::vector<int> patches_between(double low, double high) const;

  std::vector<Cell> cells;
  std::vector<int> ring_of, plane_of;  ///< By node
  std::vector<double> planes;          ///< From 0 to 1 [turns]
  std::vector<Patch> patches;
  std::vector<int> patch_of, sector_of;  ///< By cell

 private:
  void sort_into_bands();

  std::vector<double> band_tops_;
  Groups<int> bands_;  ///< Of z, each with the patches that reach into it
};

/// For each cell of `to`, the cell of `from` that holds its middle. In the air it is the nearest.
std::vector<int> holding_cells(const SweptCells& from, const SweptCells& to);

}  // namespace volute
