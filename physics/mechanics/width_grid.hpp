#pragma once

#include <array>

// The nodes across the tape's width, at which a ring's displacement is known. Places are parts of the width.
namespace volute {

constexpr int width_nodes = 13;

template <class T>
using AcrossWidth = std::array<T, width_nodes>;

struct WidthGrid {
  AcrossWidth<double> places, weights;

  /// What each node takes of something that is spread evenly between two places.
  [[nodiscard]] AcrossWidth<double> shares(double from, double to) const;
};

const WidthGrid& width_grid();

/// The stiffness with which a shell resists all but a straight line across its width, for each unit of its volume
/// [Pa/m^2]. It bends and shears in series, as a Timoshenko beam does.
AcrossWidth<AcrossWidth<double>> shell_stiffness(double modulus, double poisson, double thickness, double width);

}  // namespace volute
