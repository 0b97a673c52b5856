#include <algorithm>
#include <cmath>
#include <cstdio>
#include <new>
#include <stdexcept>
#include <string>

#include "features.hpp"
#include "src/linear/factorisation.hpp"
#include "src/linear/library_threads.hpp"

// Last, since under nvcc it makes a macro of fma.
// clang-format off
#include <superlu_ddefs.h>
// clang-format on

namespace volute {
namespace {

class SuperLuDist : public Factorisation {
 public:
  explicit SuperLuDist(const RowBlock& block)
      : block_(block), start_(block.columns.start.begin(), block.columns.start.end()) {
    const std::vector<int> order = block.ranks.concatenate(elimination_order(block));
    int grid_rows = static_cast<int>(std::sqrt(block.ranks.size()));
    while (block.ranks.size() % grid_rows != 0) --grid_rows;
    superlu_gridinit(block.ranks.handle(), grid_rows, block.ranks.size() / grid_rows, &grid_);
    // A positive definite matrix needs no pivoting, and so no scaling.
    set_default_options_dist(&options_);
    options_.Equil = NO;
    options_.RowPerm = NOROWPERM;
    options_.ColPerm = MY_PERMC;
    options_.ReplaceTinyPivot = NO;
    options_.IterRefine = NOREFINE;
    options_.SymPattern = YES;
    options_.PrintStat = NO;
    // A library built for GPUs then uses the device that Kokkos chose, unless SUPERLU_ACC_OFFLOAD is 0.
    options_.superlu_acc_offload = features::superlu_dist_offload ? 1 : 0;
    dScalePermstructInit(block.total, block.total, &permutations_);
    std::copy(order.begin(), order.end(), permutations_.perm_c);
    dLUstructInit(block.total, &factors_);
  }

  ~SuperLuDist() override {
    if (!block_.ranks.is_in_step()) return;
    if (factorised_) dDestroy_LU(block_.total, &grid_, &factors_);
    if (options_.SolveInitialized == YES) dSolveFinalize(&options_, &solve_plan_);
    dLUstructFree(&factors_);
    dScalePermstructFree(&permutations_);
    superlu_gridexit(&grid_);
  }

  SuperLuDist(const SuperLuDist&) = delete;
  SuperLuDist& operator=(const SuperLuDist&) = delete;

  bool factorise(const double* values) override {
    // The library permutes its input in place.
    columns_.assign(block_.columns.items.begin(), block_.columns.items.end());
    values_.assign(values, values + columns_.size());
    options_.Fact = factorised_ ? SamePattern_SameRowPerm : DOFACT;
    const int status = run(nullptr, 0);
    if (status > block_.total) throw std::bad_alloc();
    factorised_ = true;
    if (block_.ranks.any(status != 0)) return false;
    // It reports only pivots that are zero.
    std::vector<double> pivots(block_.total);
    pdGetDiagU(block_.total, &factors_, &grid_, pivots.data());
    return std::all_of(pivots.begin(), pivots.end(), [](double pivot) { return pivot > 0; });
  }

  void solve(double* x) override {
    options_.Fact = FACTORED;
    run(x, 1);
  }

 private:
  int run(double* x, int right_hand_sides) {
    const LibraryThreads threads(right_hand_sides == 0 ? threads_to_factorise(block_.total) : 1);
    const int rows = block_.columns.size();
    NRformat_loc store{
        static_cast<int_t>(columns_.size()), rows, block_.first, values_.data(), start_.data(), columns_.data()};
    SuperMatrix matrix{SLU_NR_loc, SLU_D, SLU_GE, block_.total, block_.total, &store};
    SuperLUStat_t statistics;
    PStatInit(&statistics);
    double backward_error = 0;
    int status = 0;
    pdgssvx(&options_, &matrix, &permutations_, x, std::max(rows, 1), right_hand_sides, &grid_, &factors_, &solve_plan_,
            &backward_error, &statistics, &status);
    PStatFree(&statistics);
    if (status < 0) throw std::logic_error("SuperLU_DIST refused its argument " + std::to_string(-status));
    return status;
  }

  RowBlock block_;
  std::vector<int_t> start_, columns_;
  std::vector<double> values_;
  gridinfo_t grid_{};
  superlu_dist_options_t options_{};
  dScalePermstruct_t permutations_{};
  dLUstruct_t factors_{};
  dSOLVEstruct_t solve_plan_{};
  bool factorised_ = false;
};

}  // namespace

std::unique_ptr<Factorisation> analyse_with_superlu_dist(const RowBlock& block) {
  return std::make_unique<SuperLuDist>(block);
}

}  // namespace volute

// In place of the library's own, which it calls when an allocation fails, and which ends only this rank.
extern "C" void superlu_abort_and_exit_dist(char* message) {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  std::fprintf(stderr, "error on rank %d: out of memory, or another fault, in SuperLU_DIST: %s", rank, message);
  constexpr int run_failed = 3;
  MPI_Abort(MPI_COMM_WORLD, run_failed);
}
