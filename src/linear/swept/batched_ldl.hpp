#pragma once

#include <functional>
#include <vector>

#include "discretization/core/views.hpp"
#include "src/linear/swept/partial_ldl.hpp"

namespace volute {

/// Solves with many positive definite matrices that share a tree of pieces, four to a batch. No library offers this,
/// and it reads each index once for all four. It factorises on the host, and solves in kernels, one for each stage.
class BatchedLdl {
 public:
  /// How borders reach other ranks.
  struct Post {
    std::function<void(const Vector&, int rank)> send, receive;
  };

  BatchedLdl(PieceTree tree, int batches, Post post = {});
  BatchedLdl(const BatchedLdl&) = delete;
  BatchedLdl& operator=(const BatchedLdl&) = delete;

  /// `value` gives an entry of this rank's share of a batch. Collective.
  void factorise(const std::function<lanes::Lanes<double>(int batch, int entry)>& value);

  /// In place, by (batch, owned unknown). Collective.
  void solve(const Array<lanes::Pair>& x) const;

  /// Where a piece lies in the arrays below.
  struct Layout {
    int size, pivots, parent, children[2];
    int first_row, first_column, first_entry, first_panel, last_panel;
  };

  struct Arrays {
    int batches;
    Array<Layout> layouts;
    Array<int> column_start, rows, panels;
    Array<int> owned, places;  ///< By row
    Kokkos::View<lanes::Lanes<float>**, Kokkos::LayoutRight, Space> lower;
    Kokkos::View<lanes::Lanes<double>**, Kokkos::LayoutRight, Space> inverse_diagonal;
    Array<lanes::Pair> work;  ///< (piece, batch, row)
  };

 private:
  [[nodiscard]] Vector work_of(int piece) const;

  PieceTree tree_;
  Post post_;
  std::vector<PartialLdl> partials_;
  std::vector<Layout> layouts_;
  Arrays arrays_{};
};

}  // namespace volute
