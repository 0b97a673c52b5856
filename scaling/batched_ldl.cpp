// Times BatchedLdl against CHOLMOD on matrices like those of the 2D problems, in one order of elimination. Each has two
// right-hand sides. `scaling/run modes` runs it.
#include "src/linear/swept/batched_ldl.hpp"

#include <numeric>

#include <cholmod.h>
#include <fmt/format.h>

#include "scaling/time_of.hpp"
#include "src/linear/dissection.hpp"
#include "src/process/runtime.hpp"

namespace volute {
namespace {

constexpr int side = 140, rows = side * side, batches = 5, matrices = batches * lanes::width;

/// The 9-point stencil.
Groups<int> square_grid() {
  Groups<int> graph;
  for (int row = 0; row < rows; ++row) {
    for (int i = std::max(row / side - 1, 0); i < std::min(row / side + 2, side); ++i) {
      for (int j = std::max(row % side - 1, 0); j < std::min(row % side + 2, side); ++j)
        graph.items.push_back(i * side + j);
    }
    graph.close();
  }
  return graph;
}

double value_of(bool on_diagonal) { return on_diagonal ? 8.1 : -1; }

void time_ours(const Groups<int>& graph, const PieceTree& tree) {
  std::vector<double> values;
  for (int row = 0; row < rows; ++row) {
    for (const int column : graph[row]) values.push_back(value_of(row == column));
  }
  BatchedLdl ldl(tree, batches);
  const double factorising = time_of([&] {
    ldl.factorise([&](int /*batch*/, int entry) {
      return lanes::Lanes<double>{{values[entry], values[entry], values[entry], values[entry]}};
    });
  });
  const lanes::Lanes<double> ones{{1, 1, 1, 1}};
  const Array<lanes::Pair> x = to_device("x", std::vector(std::size_t{batches} * rows, lanes::Pair{ones, ones}));
  fmt::print("BatchedLdl,{:.3g},{:.3g}\n", factorising, time_of([&] { ldl.solve(x); }));
}

void time_cholmod(const char* name, int kind, Groups<int> upper) {
  cholmod_common common;
  cholmod_start(&common);
  common.supernodal = kind;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_NATURAL;
  std::vector<double> values;
  for (int column = 0; column < rows; ++column) {
    for (const int row : upper[column]) values.push_back(value_of(row == column));
  }
  cholmod_sparse matrix{rows, rows, values.size(), upper.start.data(), upper.items.data(), nullptr, values.data()};
  matrix.stype = matrix.packed = 1;
  matrix.xtype = CHOLMOD_REAL;
  std::vector<cholmod_factor*> factors(matrices);
  for (cholmod_factor*& factor : factors) factor = cholmod_analyze(&matrix, &common);
  const double factorising = time_of([&] {
    for (cholmod_factor* factor : factors) cholmod_factorize(&matrix, factor, &common);
  });
  cholmod_dense *right = cholmod_ones(rows, 2, CHOLMOD_REAL, &common), *x = nullptr, *work = nullptr, *more = nullptr;
  const double solving = time_of([&] {
    for (cholmod_factor* factor : factors)
      cholmod_solve2(CHOLMOD_A, factor, right, nullptr, &x, nullptr, &work, &more, &common);
  });
  fmt::print("{},{:.3g},{:.3g}\n", name, factorising, solving);
  for (cholmod_dense** dense : {&right, &x, &work, &more}) cholmod_free_dense(dense, &common);
  for (cholmod_factor*& factor : factors) cholmod_free_factor(&factor, &common);
  cholmod_finish(&common);
}

}  // namespace
}  // namespace volute

int main() {
  using namespace volute;
  const auto runtime = Runtime::until_exit();
  LocalIndices indices{rows, rows, std::vector<int>(rows)};
  std::iota(indices.global.begin(), indices.global.end(), 0);
  const Groups<int> graph = square_grid();
  const PieceTree tree = dissect(Halo(Communicator(MPI_COMM_SELF), indices), graph, 1);
  fmt::print("solver,factorise_ms,solve_ms\n");
  time_ours(graph, tree);
  time_cholmod("CHOLMOD simplicial", CHOLMOD_SIMPLICIAL, tree.pieces.front().lower);
  time_cholmod("CHOLMOD supernodal", CHOLMOD_SUPERNODAL, tree.pieces.front().lower);
}
