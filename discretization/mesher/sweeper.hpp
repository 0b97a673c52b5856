#pragma once

#include <tuple>

#include "discretization/mesher/sweep.hpp"

namespace volute {

/// All that makes a quadrilateral's cell in one sector unlike that in the next.
struct TapeEnds {
  int sectors_left = 2;  ///< Of a part of a turn, with this one; at most 2
  bool inner_joint{}, outer_joint{};
};

TapeEnds tape_ends(const SweptMesh& swept, const CrossSection::Quad& quad, int sector);

/// Makes the cells of some patches, given in their order. Nodes come ring by ring, and then the centres of the fans.
class Sweeper {
 public:
  Sweeper(const SweptMesh& swept, const std::vector<int>& patches);

  /// Whether it is air, its pancake, its fitting with that one's number, its region and its type. Blocks are in this
  /// order.
  using BlockKey = std::tuple<bool, int, Fitting, int, Region, CellType>;

  struct Part {
    Block block;
    std::map<std::string, std::vector<Side>> side_sets;

    /// All of the latest cell.
    void tag(int side, const std::string& set) { side_sets[set].push_back({block.size() - 1, side}); }
    void tag(int side, SideKind kind, int stack = 0);
    void tag(int side, const CrossSection::Mark& mark);
    void tag(int side, CrossSection::End end);
  };

  [[nodiscard]] std::map<BlockKey, int> cell_counts() const;
  /// Unless it is there.
  Part& add_block(BlockKey key);
  Mesh finish();

 private:
  int add_point(const SweepPlane& place, double r, double z, int ring, int plane, double layer = 0, double angle = 0);
  void add_ring(int ring);
  Part& add_cell(BlockRole role, CellType type, std::initializer_list<int> nodes);
  void sweep(const CrossSection::Quad& quad, int sector);
  void split(const CrossSection::Quad& quad, const std::array<int, 8>& n, bool forward, bool is_slit);
  void sweep(const CrossSection::Triangle& triangle, int sector);
  void fan(const std::array<int, 6>& n, int sector, bool from_1_to_3);
  [[nodiscard]] int slit_plane(const CrossSection::Slit& slit) const;

  [[nodiscard]] bool on_axis(int ring) const { return section_.nodes[ring].r == 0; }
  [[nodiscard]] int node(int ring, int plane) const {
    return first_node_[ring] + (on_axis(ring) ? path_[plane % sectors_].axis_place : plane % sectors_);
  }

  const SweptMesh& swept_;
  const CrossSection& section_;
  const std::vector<SweepPlane>& path_;
  int sectors_, seam_start_;
  std::vector<int> first_node_;  ///< By ring; -1 if no patch has it
  std::vector<double> ring_, plane_, layer_, angle_, radius_;
  std::array<std::vector<double>, 4> centres_;  ///< Their x and y, ahead and behind
  std::map<BlockKey, Part> parts_;
  Mesh mesh_;
};

}  // namespace volute
