#pragma once

#include <array>
#include <vector>

#include "discretization/core/groups.hpp"

namespace volute {

/// A part of a symmetric matrix that is eliminated by itself. Its first rows are its pivots. The others, its border,
/// are in other pieces too, and what the elimination leaves on them is added into its parent.
struct Piece {
  int size{}, pivots{};
  int parent = -1;
  std::vector<int> places;  ///< Of its border, in its parent
  std::array<int, 2> children{-1, -1};

  /// A piece with no pivots may stand for one on another rank: it is what that rank gets, or what it sends.
  int to_rank = -1, from_rank = -1;

  // A leaf is sparse, and takes its values from the matrix. The other pieces are dense.
  bool is_leaf{};
  Groups<int> lower;         ///< Each row's columns, in any order, up to and with the diagonal
  std::vector<int> entries;  ///< Where the matrix has each of those
  std::vector<bool> counts;  ///< False for those in the border that another leaf adds to the sum
  std::vector<int> owned;    ///< By row: its owned unknown, if this is the one leaf that reads and writes that; or -1

  [[nodiscard]] int border() const { return size - pivots; }
};

/// One rank's pieces of a tree, children first.
struct PieceTree {
  std::vector<Piece> pieces;
  /// Where each stage's pieces begin, and the last one's end. Those of a stage do not depend on each other. One that
  /// stands for another rank's has a stage to itself.
  std::vector<int> stage_start{0};

  [[nodiscard]] int stages() const { return static_cast<int>(stage_start.size()) - 1; }
};

/// Of a dense lower triangle, stored row by row.
constexpr std::size_t triangle_size(std::size_t rows) { return rows * (rows + 1) / 2; }

/// Calls visit(its place in that triangle, row in the parent, column there) for the entries of a piece's border.
template <class Visit>
void for_border_entries(const Piece& piece, const Visit& visit) {
  std::size_t entry = 0;
  for (int row = 0; row < piece.border(); ++row) {
    for (int column = 0; column <= row; ++column) {
      const int a = piece.places[row], b = piece.places[column];
      visit(entry++, a > b ? a : b, a > b ? b : a);
    }
  }
}

}  // namespace volute
