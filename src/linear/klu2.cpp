// KLU2's own functions, which come with Amesos2. Its adapter there does not show the pivots.
#include <algorithm>
#include <new>
#include <stdexcept>
#include <string>

#include <Amesos2_config.h>
#include <Kokkos_Core.hpp>
// After those two
#include <Amesos2_KLU2_FunctionMap.hpp>

#include "src/linear/factorisation.hpp"

namespace volute {
namespace {

/// It takes our rows for columns, and so factorises the transpose.
class Klu2 : public Factorisation {
 public:
  explicit Klu2(const RowBlock& block)
      : ranks_(block.ranks),
        start_(block.columns.start.begin(), block.columns.start.end()),
        rows_(block.columns.items) {
    KLU2::klu_defaults(&common_);
    // With every pivot on the diagonal, they are all positive just if the matrix is positive definite.
    common_.btf = 0;
    common_.tol = 0;
    if (!ranks_.is_root()) return;
    order_ = KLU2::klu_analyze(block.total, start_.data(), rows_.data(), &common_);
    check();
  }

  ~Klu2() override {
    KLU2::klu_free_numeric(&factors_, &common_);
    KLU2::klu_free_symbolic(&order_, &common_);
  }

  Klu2(const Klu2&) = delete;
  Klu2& operator=(const Klu2&) = delete;

  bool factorise(const double* values) override {
    if (ranks_.is_root()) {
      KLU2::klu_free_numeric(&factors_, &common_);
      factors_ = KLU2::klu_factor(start_.data(), rows_.data(), const_cast<double*>(values), order_, &common_);
      check();
    }
    return !ranks_.any(ranks_.is_root() && !positive_definite());
  }

  void solve(double* x) override {
    if (!ranks_.is_root()) return;
    KLU2::klu_tsolve(order_, factors_, order_->n, 1, x, &common_);
    check();
  }

 private:
  [[nodiscard]] bool positive_definite() const {
    if (factors_ == nullptr || common_.noffdiag != 0) return false;
    const auto* pivots = static_cast<const double*>(factors_->Udiag);
    return std::all_of(pivots, pivots + factors_->n, [](double pivot) { return pivot > 0; });
  }

  void check() const {
    if (common_.status == KLU_OUT_OF_MEMORY) throw std::bad_alloc();
    if (common_.status < KLU_OK) throw std::runtime_error("KLU2 failed with status " + std::to_string(common_.status));
  }

  const Communicator& ranks_;
  std::vector<int> start_, rows_;
  KLU2::klu_common<double, int> common_{};
  KLU2::klu_symbolic<double, int>* order_ = nullptr;
  KLU2::klu_numeric<double, int>* factors_ = nullptr;
};

}  // namespace

std::unique_ptr<Factorisation> analyse_with_klu2(const RowBlock& block) { return std::make_unique<Klu2>(block); }

}  // namespace volute
