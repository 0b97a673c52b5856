#pragma once

#include <cmath>
#include <map>
#include <numeric>

#include "discretization/core/vec3.hpp"
#include "src/linear/direct_solver.hpp"
#include "tests/support/grids.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {

/// The 7-point Laplacian of a cube, less a multiple of the identity. Each rank owns a run of nodes, and assembles the
/// edges from those to later ones.
class GridShare {
 public:
  explicit GridShare(int side) : side_(side), grid_(cubic_grid(side)), halo(Communicator(MPI_COMM_WORLD), indices()) {
    for (int row = 0; row < halo.indices().size(); ++row) {
      for (const auto& entry : rows_[row]) graph.items.push_back(entry.first);
      graph.close();
    }
  }

  [[nodiscard]] double lowest_eigenvalue() const { return 6 - 6 * std::cos(pi / (side_ + 1)); }

  [[nodiscard]] std::vector<double> values(double shift, double scale = 1) const {
    std::vector<double> result;
    for (int row = 0; row < graph.size(); ++row) {
      for (const auto& [column, value] : rows_[row])
        result.push_back(scale * (value - (column == row && row < halo.indices().owned ? shift : 0)));
    }
    return result;
  }

  /// On the owned rows, for x = sin(row).
  [[nodiscard]] std::vector<double> right_side(double shift) const {
    std::vector<double> b(halo.indices().owned);
    for (std::size_t k = 0; k < b.size(); ++k) {
      const int row = halo.indices().global[k];
      for (const int column : grid_[row]) b[k] += (column == row ? 6 - shift : -1) * std::sin(column);
    }
    return b;
  }

  /// The largest on any rank.
  [[nodiscard]] double error_of(const std::vector<double>& x) const {
    double worst = 0;
    for (int k = 0; k < halo.indices().owned; ++k) keep_worst(worst, x[k] - std::sin(halo.indices().global[k]));
    return halo.ranks.max(std::isnan(worst) ? HUGE_VAL : worst);
  }

 private:
  LocalIndices indices() {
    const Communicator ranks(MPI_COMM_WORLD);
    const int first = grid_.size() * ranks.rank() / ranks.size(),
              end = grid_.size() * (ranks.rank() + 1) / ranks.size();
    LocalIndices local{grid_.size(), end - first, std::vector<int>(end - first)};
    std::iota(local.global.begin(), local.global.end(), first);
    rows_.resize(local.owned);
    for (int row = 0; row < local.owned; ++row) {
      rows_[row][row] += 7 - grid_[first + row].size();  // The edges to the fixed nodes around the cube
      for (const int other : grid_[first + row]) {
        if (other <= first + row) continue;
        const auto column =
            static_cast<int>(std::find(local.global.begin(), local.global.end(), other) - local.global.begin());
        if (column == local.size()) local.global.push_back(other), rows_.emplace_back();
        ++rows_[row][row], ++rows_[column][column], --rows_[row][column], --rows_[column][row];
      }
    }
    return local;
  }

  int side_;
  Groups<int> grid_;
  std::vector<std::map<int, double>> rows_;

 public:
  const Halo halo;
  Groups<int> graph;
};

class GridProblem : public GridShare {
 public:
  GridProblem(DirectLibrary library, int side, RowPlace rows = RowPlace::on_root)
      : GridShare(side), matrix_(halo, Pattern("grid", graph)), solver_(matrix_, library, rows) {}

  [[nodiscard]] bool factorise(double shift, double scale = 1) {
    assign(matrix_.values(), values(shift_ = shift, scale));
    return solver_.factorise();
  }

  [[nodiscard]] double error() const {
    const Vector x = halo.new_vector("x");
    solver_.solve(to_device("b", right_side(shift_)), x);
    return error_of(to_host(x));
  }

 private:
  SparseMatrix matrix_;
  DirectSolver solver_;
  double shift_ = 0;
};

}  // namespace volute::test
