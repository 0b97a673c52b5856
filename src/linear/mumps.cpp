#include <algorithm>
#include <string>

#include <dmumps_c.h>
#include <mpi.h>

#include "io/files/errors.hpp"
#include "src/linear/factorisation.hpp"
#include "src/linear/library_threads.hpp"

namespace volute {
namespace {

/// Matrix, right-hand side and solution all stay distributed. Indices count from 1, as in MUMPS's manual.
class Mumps : public Factorisation {
 public:
  explicit Mumps(const RowBlock& block) : ranks_(block.ranks), firsts_(ranks_.concatenate(std::vector{block.first})) {
    for (int row = 0; row < block.columns.size(); ++row) {
      own_rows_.push_back(block.first + row + 1);
      for (int entry = block.columns.start[row]; entry < block.columns.start[row + 1]; ++entry) {
        if (block.columns.items[entry] >= own_rows_.back()) continue;
        entries_.push_back(entry);
        rows_.push_back(own_rows_.back());
        columns_.push_back(block.columns.items[entry] + 1);
      }
    }
    id_.comm_fortran = MPI_Comm_c2f(ranks_.handle());
    id_.par = id_.sym = 1;
    run(initialise);
    control(1) = control(2) = control(3) = -1;  // Silent
    control(4) = 0;
    control(7) = 1;    // Our ordering
    control(18) = 3;   // Distributed matrix
    control(20) = 10;  // Distributed right-hand side
    control(21) = 1;   // Distributed solution
    id_.n = block.total;
    id_.nnz_loc = static_cast<MUMPS_INT8>(rows_.size());
    id_.irn_loc = rows_.data();
    id_.jcn_loc = columns_.data();
    std::vector<int> order = elimination_order(block);
    for (int& place : order) ++place;
    id_.perm_in = order.data();
    run(analyse);
    check();
  }

  ~Mumps() override {
    if (ranks_.is_in_step()) run(finish);
  }

  Mumps(const Mumps&) = delete;
  Mumps& operator=(const Mumps&) = delete;

  bool factorise(const double* values) override {
    constexpr int most_slack = 1000;  // [%]
    values_.clear();
    for (const int entry : entries_) values_.push_back(values[entry]);
    id_.a_loc = values_.data();
    run(factor);
    while (ended_with({small_integer_space, small_real_space, small_send_buffer, small_receive_buffer}) &&
           control(14) < most_slack) {
      control(14) *= 2;
      run(factor);
    }
    if (ended_with({singular, indefinite_root})) return false;
    check();
    solution_.resize(id_.info[22]);
    solution_rows_.resize(solution_.size());
    return id_.infog[11] == 0;  // Negative pivots
  }

  void solve(double* x) override {
    id_.nrhs = 1;
    id_.nloc_rhs = id_.lrhs_loc = static_cast<int>(own_rows_.size());
    id_.irhs_loc = own_rows_.data();
    id_.rhs_loc = x;
    id_.lsol_loc = static_cast<int>(solution_.size());
    id_.sol_loc = solution_.data();
    id_.isol_loc = solution_rows_.data();
    run(substitute);
    check();
    const Groups<Solved> by_holder = group_by<Solved>(ranks_.size(), [&](const auto& add) {
      for (std::size_t k = 0; k < solution_.size(); ++k) {
        const auto next = std::lower_bound(firsts_.begin(), firsts_.end(), solution_rows_[k]);
        add(static_cast<int>(next - firsts_.begin()) - 1, Solved{solution_rows_[k], solution_[k]});
      }
    });
    for (const auto [row, value] : ranks_.exchange(by_holder).items) x[row - own_rows_.front()] = value;
  }

 private:
  struct Solved {
    int row;
    double value;
  };
  enum Job { finish = -2, initialise = -1, analyse = 1, factor = 2, substitute = 3 };
  enum Fault {
    no_reals_for_analysis = -5,
    no_integers_for_analysis = -7,
    small_integer_space = -8,
    small_real_space = -9,
    singular = -10,
    out_of_memory = -13,
    small_send_buffer = -17,
    small_receive_buffer = -20,
    indefinite_root = -40,  ///< The last front, which ScaLAPACK factorises when there are several ranks
  };

  int& control(int number) { return id_.icntl[number - 1]; }
  [[nodiscard]] int status() const { return id_.infog[0]; }
  [[nodiscard]] bool ended_with(std::initializer_list<int> faults) const {
    return std::find(faults.begin(), faults.end(), status()) != faults.end();
  }

  void run(Job job) {
    const LibraryThreads threads(job == factor ? threads_to_factorise(id_.n) : 1);
    id_.job = job;
    dmumps_c(&id_);
  }

  /// Every rank has the same status.
  void check() const {
    if (ended_with({no_reals_for_analysis, no_integers_for_analysis, out_of_memory})) throw RunFailure("out of memory");
    if (status() < 0) throw RunFailure("MUMPS failed with status " + std::to_string(status()));
  }

  Communicator ranks_;
  DMUMPS_STRUC_C id_{};
  std::vector<int> firsts_, own_rows_, solution_rows_;
  std::vector<int> entries_, rows_, columns_;  ///< Of the lower triangle
  std::vector<double> values_, solution_;
};

}  // namespace

std::unique_ptr<Factorisation> analyse_with_mumps(const RowBlock& block) { return std::make_unique<Mumps>(block); }

}  // namespace volute
