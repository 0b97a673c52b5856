#pragma once

#include <array>
#include <functional>
#include <vector>

#include "discretization/mesher/layout.hpp"

namespace volute {

/// Fills simple polygons with anticlockwise triangles, using Gmsh. One that runs clockwise is a hole. Their edges stay
/// whole; new points are appended.
std::vector<std::array<int, 3>> triangulate(std::vector<PlanePoint>& points,
                                            const std::vector<std::vector<int>>& polygons,
                                            const std::function<double(double, double)>& cell_size);

}  // namespace volute
