// A Cholesky factorisation over a tree of pieces: CHOLMOD for the leaves, and LAPACK where they meet.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <exception>
#include <numeric>
#include <random>

#include "discretization/core/host_threads.hpp"
#include "src/linear/dissection.hpp"
#include "src/linear/factorisation.hpp"
#include "src/linear/library_threads.hpp"
#include "src/linear/piece_factors.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

class CholeskyTree : public Factorisation {
 public:
  CholeskyTree(const Halo& halo, const Groups<int>& graph, int leaves, Accuracy accuracy)
      : ranks_(halo.ranks),
        owned_(halo.indices().owned),
        accuracy_(accuracy),
        tree_(dissect(halo, graph, leaves)),
        rooms_(host_threads()),
        shares_(tree_.pieces.size()) {
    on_each(ranks_, [&] {
      for (int stage = 0; stage < tree_.stages(); ++stage) {
        for_pieces(stage, 1, [&](const Piece& piece, Share& share) {
          if (piece.from_rank < 0)
            share.factor = piece.is_leaf ? sparse_factor(piece, rooms_[(&share - shares_.data()) % rooms_.size()])
                                         : dense_factor(piece);
          share.left.resize(triangle_size(piece.border()));
          share.x.resize(piece.size);
        });
      }
    });
  }

  // Each time that single precision falls short, it is left untried for twice as long.
  bool factorise(const double* values) override {
    if (accuracy_ == Accuracy::rough && --turns_to_wait_ < 0) {
      if (!factorise_pieces(values, true)) return false;
      if (is_faithful(values)) return true;
      turns_to_wait_ = (1 << std::min(shortfalls_++, 10)) - 1;
    }
    return factorise_pieces(values, false);
  }

  void solve(double* x) override {
    for (int stage = 0; stage < tree_.stages(); ++stage) {
      for_pieces(stage, 1, [&](const Piece& piece, Share& share) {
        for (int row = 0; row < piece.size; ++row)
          share.x[row] = piece.is_leaf && piece.owned[row] >= 0 ? x[piece.owned[row]] : 0;
        for (const int index : piece.children) {
          if (index < 0) continue;
          const Piece& child = tree_.pieces[index];
          for (int k = 0; k < child.border(); ++k) share.x[child.places[k]] += shares_[index].x[child.pivots + k];
        }
        if (piece.pivots > 0) share.factor->forward(share.x.data());
      });
      const int first = tree_.stage_start[stage];
      pass(shares_[first].x, tree_.pieces[first].to_rank, tree_.pieces[first].from_rank);
    }
    for (int stage = tree_.stages() - 1; stage >= 0; --stage) {
      for_pieces(stage, 1, [&](const Piece& piece, Share& share) {
        for (std::size_t k = 0; k < piece.places.size(); ++k)
          share.x[piece.pivots + k] = shares_[piece.parent].x[piece.places[k]];
        if (piece.pivots > 0) share.factor->backward(share.x.data());
        for (std::size_t row = 0; row < piece.owned.size(); ++row) {
          if (piece.owned[row] >= 0) x[piece.owned[row]] = share.x[row];
        }
      });
      const int first = tree_.stage_start[stage];
      pass(shares_[first].x, tree_.pieces[first].from_rank, tree_.pieces[first].to_rank);
    }
  }

 private:
  struct Share {
    std::unique_ptr<PieceFactor> factor;
    std::vector<double> left, x;
  };

  // A rank with a fault still passes its borders on, so that none waits for it.
  bool factorise_pieces(const double* values, bool in_single) {
    std::atomic<bool> is_definite = true;
    std::exception_ptr fault;
    for (int stage = 0; stage < tree_.stages(); ++stage) {
      const int first = tree_.stage_start[stage];
      const Piece& front = tree_.pieces[first];
      try {
        for_pieces(stage, threads_to_factorise(front.size), [&](const Piece& piece, Share& share) {
          if (share.factor && !share.factor->factorise(piece.is_leaf ? values : sum_of_children(piece).data(),
                                                       share.left.data(), in_single))
            is_definite = false;
        });
      } catch (const std::exception&) {
        fault = std::current_exception();
      }
      pass(shares_[first].left, front.to_rank, front.from_rank);
    }
    const double worst = ranks_.max(fault ? 2 : (is_definite ? 0 : 1));
    if (worst < 2) return worst == 0;
    on_each(ranks_, [&] {
      if (fault) std::rethrow_exception(fault);
    });
    return false;
  }

  /// Calls visit(row, column, value) for the lower triangle of a leaf's share of the matrix.
  template <class Visit>
  static void for_entries(const Piece& leaf, const double* values, const Visit& visit) {
    for (int row = 0; row < leaf.size; ++row) {
      for (int k = leaf.lower.start[row]; k < leaf.lower.start[row + 1]; ++k) {
        if (leaf.counts[k]) visit(row, leaf.lower.items[k], values[leaf.entries[k]]);
      }
    }
  }

  // Rounding a factor stiffens the softest modes of an ill-conditioned matrix, and would hide their errors from the
  // Krylov method. They dominate the response x to a random load b, so x . A x then differs from x . b.
  bool is_faithful(const double* values) {
    const int leaves = tree_.stage_start[1];
    std::vector<double> load(owned_);
    std::minstd_rand random(1 + ranks_.rank());
    for (int k = 0; k < leaves; ++k) {
      const Piece& leaf = tree_.pieces[k];
      for_entries(leaf, values, [&](int row, int column, double value) {
        if (row == column && leaf.owned[row] >= 0)
          load[leaf.owned[row]] = std::sqrt(std::abs(value)) * (random() % 2 == 0 ? 1 : -1);
      });
    }
    std::vector<double> response = load;
    solve(response.data());
    double sums[]{std::inner_product(load.begin(), load.end(), response.begin(), 0.0), 0};
    for (int k = 0; k < leaves; ++k) {
      const std::vector<double>& x = shares_[k].x;
      for_entries(tree_.pieces[k], values, [&](int row, int column, double value) {
        sums[1] += (row == column ? 1 : 2) * x[row] * value * x[column];
      });
    }
    ranks_.sum(sums, 2);
    return std::abs(sums[1] - sums[0]) <= 0.01 * sums[0];
  }

  /// Side by side, or if the stage has one piece, with some threads for the BLAS. Leaves that share a room take turns.
  template <class Work>
  void for_pieces(int stage, int blas_threads, const Work& work) {
    const int first = tree_.stage_start[stage], end = tree_.stage_start[stage + 1];
    const int at_once = std::min(end - first, static_cast<int>(rooms_.size()));
    const LibraryThreads threads(end - first > 1 ? 1 : blas_threads, at_once > 1);
    for_each_on_host(at_once, [&](int thread) {
      for (int k = first + thread; k < end; k += at_once) work(tree_.pieces[k], shares_[k]);
    });
  }

  [[nodiscard]] std::vector<double> sum_of_children(const Piece& piece) const {
    std::vector<double> values(triangle_size(piece.size));
    for (const int child : piece.children) {
      if (child < 0) continue;
      for_border_entries(tree_.pieces[child], [&](std::size_t k, int row, int column) {
        values[triangle_size(row) + column] += shares_[child].left[k];
      });
    }
    return values;
  }

  void pass(std::vector<double>& values, int to, int from) const {
    if (to >= 0) ranks_.send_bytes(values.data(), values.size() * sizeof(double), to);
    if (from >= 0) ranks_.receive_bytes(values.data(), values.size() * sizeof(double), from);
  }

  Communicator ranks_;
  int owned_;  ///< Rows
  Accuracy accuracy_;
  int shortfalls_ = 0, turns_to_wait_ = 0;
  PieceTree tree_;
  std::vector<std::vector<double>> rooms_;  ///< By thread
  std::vector<Share> shares_;               ///< By piece
};

}  // namespace

std::unique_ptr<Factorisation> analyse_with_cholmod(const Halo& halo, const Groups<int>& graph, int leaves,
                                                    Accuracy accuracy) {
  return std::make_unique<CholeskyTree>(halo, graph, leaves, accuracy);
}

}  // namespace volute
