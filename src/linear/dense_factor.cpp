#include <algorithm>

#include <Teuchos_BLAS.hpp>
#include <Teuchos_LAPACK.hpp>

#include "src/linear/piece_factors.hpp"

namespace volute {
namespace {

/// A lower triangle by rows is an upper one by columns, so this holds U = L'.
class DenseFactor : public PieceFactor {
 public:
  explicit DenseFactor(const Piece& piece)
      : size_(piece.size), pivots_(piece.pivots), border_(piece.border()), upper_(std::size_t{1} * size_ * size_) {}

  bool factorise(const double* values, double* left, bool /*in_single*/) override {
    for (int column = 0; column < size_; ++column)
      std::copy_n(values + triangle_size(column), column + 1, at(0, column));
    int status = 0;
    if (pivots_ > 0) Teuchos::LAPACK<int, double>().POTRF('U', pivots_, at(0, 0), size_, &status);
    if (pivots_ > 0 && border_ > 0) {
      blas_.TRSM(Teuchos::LEFT_SIDE, Teuchos::UPPER_TRI, Teuchos::TRANS, Teuchos::NON_UNIT_DIAG, pivots_, border_, 1,
                 at(0, 0), size_, at(0, pivots_), size_);
      blas_.SYRK(Teuchos::UPPER_TRI, Teuchos::TRANS, border_, pivots_, -1, at(0, pivots_), size_, 1,
                 at(pivots_, pivots_), size_);
    }
    for (int k = 0; k < border_; ++k) std::copy_n(at(pivots_, pivots_ + k), k + 1, left + triangle_size(k));
    return status == 0;
  }

  void forward(double* x) override {
    for (int row = 0; row < size_; ++row) {
      x[row] -= blas_.DOT(std::min(row, pivots_), at(0, row), 1, x, 1);
      if (row < pivots_) x[row] /= *at(row, row);
    }
  }

  void backward(double* x) override {
    for (int row = size_ - 1; row >= 0; --row) {
      if (row < pivots_) x[row] /= *at(row, row);
      blas_.AXPY(std::min(row, pivots_), -x[row], at(0, row), 1, x, 1);
    }
  }

 private:
  double* at(int row, std::size_t column) { return &upper_[column * size_ + row]; }

  int size_, pivots_, border_;
  std::vector<double> upper_;
  Teuchos::BLAS<int, double> blas_;
};

}  // namespace

std::unique_ptr<PieceFactor> dense_factor(const Piece& piece) { return std::make_unique<DenseFactor>(piece); }

}  // namespace volute
