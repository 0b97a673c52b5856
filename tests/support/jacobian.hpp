#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "discretization/fem/element_graph.hpp"
#include "tests/support/worst.hpp"

namespace volute::test {

using Values = std::vector<double>;

/// An assembled Jacobian, on the host.
struct Jacobian {
  Jacobian(const Pattern& pattern, const Vector& entries)
      : start(to_host(pattern.row_start)), columns(to_host(pattern.columns)), values(to_host(entries)) {}

  [[nodiscard]] int rows() const { return static_cast<int>(start.size()) - 1; }

  double& at(int row, int column) {
    return values[std::lower_bound(columns.data() + start[row], columns.data() + start[row + 1], column) -
                  columns.data()];
  }

  /// The largest difference from the transpose, over the geometric mean of the two diagonal entries.
  double asymmetry() {
    double worst = 0;
    for (int row = 0; row < rows(); ++row) {
      for (std::size_t k = start[row]; k < start[row + 1] && columns[k] < row; ++k) {
        const double difference = std::abs(values[k] - at(columns[k], row));
        if (difference != 0) keep_worst(worst, difference / std::sqrt(at(row, row) * at(columns[k], columns[k])));
      }
    }
    return worst;
  }

  /// The largest difference from the residual's central difference over x +- step. Each row is measured against the
  /// size of its own terms, so that stiff rows hide no others.
  [[nodiscard]] double difference_error(const std::function<Values(const Values&)>& residual, const Values& x,
                                        const Values& step) const {
    Values ahead = x, behind = x;
    for (int row = 0; row < rows(); ++row) {
      ahead[row] += step[row];
      behind[row] -= step[row];
    }
    ahead = residual(ahead);
    behind = residual(behind);
    double worst = 0;
    for (int row = 0; row < rows(); ++row) {
      double difference = (ahead[row] - behind[row]) / 2, size = 0;
      for (std::size_t k = start[row]; k < start[row + 1]; ++k) {
        const double term = values[k] * step[columns[k]];
        difference -= term;
        size += std::abs(term);
      }
      if (difference != 0) keep_worst(worst, std::abs(difference) / size);
    }
    return worst;
  }

  std::vector<std::size_t> start;
  std::vector<int> columns;
  Values values;
};

}  // namespace volute::test
