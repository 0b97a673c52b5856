#pragma once

#include <cmath>
#include <numeric>

#include "discretization/core/vec3.hpp"
#include "src/linear/direct_solver.hpp"
#include "tests/support/grids.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {

/// The 7-point Laplacian of a cube, less a multiple of the identity. Every rank has an equal share of each entry.
class GridProblem {
 public:
  GridProblem(DirectLibrary library, int side)
      : side_(side),
        graph_(cubic_grid(side)),
        solver_(ranks_, library, Pattern("grid", graph_), indices(), graph_.size()) {}

  [[nodiscard]] double lowest_eigenvalue() const { return 6 - 6 * std::cos(pi / (side_ + 1)); }

  [[nodiscard]] bool factorise(double shift, double scale = 1) {
    values_.clear();
    for (int row = 0; row < graph_.size(); ++row) {
      for (const int column : graph_[row]) values_.push_back(scale * (row == column ? 6 - shift : -1) / ranks_.size());
    }
    return solver_.factorise(to_device("values", values_));
  }

  /// The largest, in solving for x = sin(row).
  [[nodiscard]] double error() {
    std::vector<double> b(graph_.size());
    auto value = values_.begin();
    for (int row = 0; row < graph_.size(); ++row) {
      for (const int column : graph_[row]) b[row] += *value++ * std::sin(column);
    }
    const Vector x("x", b.size());
    solver_.solve(to_device("b", b), x);
    double worst = 0;
    int row = 0;
    for (const double found : to_host(x)) keep_worst(worst, found - std::sin(row++));
    return worst;
  }

 private:
  [[nodiscard]] std::vector<int> indices() const {
    std::vector<int> all(graph_.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  Communicator ranks_{MPI_COMM_WORLD};
  int side_;
  Groups<int> graph_;
  DirectSolver solver_;
  std::vector<double> values_;
};

}  // namespace volute::test
