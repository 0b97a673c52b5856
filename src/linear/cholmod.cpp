#include <algorithm>
#include <new>
#include <stdexcept>

#include <cholmod.h>

#include "src/linear/factorisation.hpp"

namespace volute {
namespace {

class Cholmod : public Factorisation {
 public:
  explicit Cholmod(const RowBlock& block)
      : ranks_(block.ranks),
        start_(block.columns.start.begin(), block.columns.start.end()),
        rows_(block.columns.items.begin(), block.columns.items.end()) {
    const std::vector<int> places = elimination_order(block);
    std::vector<SuiteSparse_long> order(places.size());
    for (int row = 0; row < static_cast<int>(places.size()); ++row) order[places[row]] = row;
    cholmod_l_start(&common_);
    common_.print = 0;
    common_.nmethods = 1;
    common_.method[0].ordering = CHOLMOD_GIVEN;
    common_.supernodal = CHOLMOD_SUPERNODAL;
    if (!ranks_.is_root()) return;
    // The lower triangle by rows is the upper one by columns.
    matrix_.nrow = matrix_.ncol = block.total;
    matrix_.nzmax = rows_.size();
    matrix_.p = start_.data();
    matrix_.i = rows_.data();
    matrix_.stype = matrix_.sorted = matrix_.packed = 1;
    matrix_.itype = CHOLMOD_LONG;
    matrix_.xtype = CHOLMOD_PATTERN;
    matrix_.dtype = CHOLMOD_DOUBLE;
    factor_ = cholmod_l_analyze_p(&matrix_, order.data(), nullptr, 0, &common_);
    check();
  }

  ~Cholmod() override {
    for (cholmod_dense** dense : {&solution_, &work_, &more_work_}) cholmod_l_free_dense(dense, &common_);
    cholmod_l_free_factor(&factor_, &common_);
    cholmod_l_finish(&common_);
  }

  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;

  bool factorise(const double* values) override {
    if (ranks_.is_root()) {
      matrix_.xtype = CHOLMOD_REAL;
      matrix_.x = const_cast<double*>(values);
      cholmod_l_factorize(&matrix_, factor_, &common_);
      check();
    }
    return !ranks_.any(common_.status == CHOLMOD_NOT_POSDEF);
  }

  void solve(double* x) override {
    if (!ranks_.is_root()) return;
    const std::size_t size = matrix_.nrow;
    cholmod_dense right{size, 1, size, size, x, nullptr, CHOLMOD_REAL, CHOLMOD_DOUBLE};
    cholmod_l_solve2(CHOLMOD_A, factor_, &right, nullptr, &solution_, nullptr, &work_, &more_work_, &common_);
    check();
    std::copy_n(static_cast<const double*>(solution_->x), size, x);
  }

 private:
  void check() const {
    if (common_.status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    if (common_.status < CHOLMOD_OK)
      throw std::runtime_error("CHOLMOD failed with status " + std::to_string(common_.status));
  }

  const Communicator& ranks_;
  std::vector<SuiteSparse_long> start_, rows_;
  cholmod_common common_{};
  cholmod_sparse matrix_{};
  cholmod_factor* factor_ = nullptr;
  cholmod_dense *solution_ = nullptr, *work_ = nullptr, *more_work_ = nullptr;
};

}  // namespace

std::unique_ptr<Factorisation> analyse_with_cholmod(const RowBlock& block) { return std::make_unique<Cholmod>(block); }

}  // namespace volute
