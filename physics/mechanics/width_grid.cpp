#include "physics/mechanics/width_grid.hpp"

#include <algorithm>
#include <cmath>

namespace volute {

const WidthGrid& width_grid() {
  static const WidthGrid grid = [] {
    WidthGrid made{};
    for (int j = 0; j < width_nodes; ++j) {  // Closer at the edges, where screening currents crowd
      const double even = j / (width_nodes - 1.0);
      made.places[j] = even / 2 + (1 - std::cos(M_PI * even)) / 4;
    }
    made.weights = made.shares(0, 1);
    return made;
  }();
  return grid;
}

AcrossWidth<double> WidthGrid::shares(double from, double to) const {
  AcrossWidth<double> result{};
  for (int j = 0; j + 1 < width_nodes; ++j) {
    const double low = std::max(from, places[j]), high = std::min(to, places[j + 1]);
    if (high <= low) continue;
    const double upper = ((low + high) / 2 - places[j]) / (places[j + 1] - places[j]);
    result[j] += (1 - upper) * (high - low) / (to - from);
    result[j + 1] += upper * (high - low) / (to - from);
  }
  return result;
}

// The kinks at the inner nodes are a tridiagonal compliance times the moments there, which vanish at the edges.
AcrossWidth<AcrossWidth<double>> shell_stiffness(double modulus, double poisson, double thickness, double width) {
  const WidthGrid& grid = width_grid();
  const double bending = modulus * thickness * thickness / (12 * (1 - poisson * poisson));
  const double shear = 5 * modulus / (12 * (1 + poisson));
  const auto step = [&](int j) { return width * (grid.places[j + 1] - grid.places[j]); };
  const auto kink = [&](const AcrossWidth<double>& u, int j) {
    return (j + 1 < width_nodes ? (u[j + 1] - u[j]) / step(j) : 0) - (j > 0 ? (u[j] - u[j - 1]) / step(j - 1) : 0);
  };
  const auto coupling = [&](int j) { return step(j) / (6 * bending) - 1 / (shear * step(j)); };
  AcrossWidth<AcrossWidth<double>> matrix{};
  for (int column = 0; column < width_nodes; ++column) {
    AcrossWidth<double> unit{}, moments{}, pivots{};
    unit[column] = 1;
    for (int j = 1; j + 1 < width_nodes; ++j) {
      const double factor = j > 1 ? coupling(j - 1) / pivots[j - 1] : 0;
      pivots[j] =
          (step(j - 1) + step(j)) / (3 * bending) + (1 / step(j - 1) + 1 / step(j)) / shear - factor * coupling(j - 1);
      moments[j] = kink(unit, j) - factor * moments[j - 1];
    }
    for (int j = width_nodes - 2; j > 0; --j) moments[j] = (moments[j] - coupling(j) * moments[j + 1]) / pivots[j];
    for (int j = 0; j < width_nodes; ++j) matrix[j][column] = kink(moments, j) / width;
  }
  return matrix;
}

}  // namespace volute
