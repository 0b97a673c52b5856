#pragma once

#include "discretization/core/groups.hpp"

namespace volute::test {

/// The points of a cube, each with itself and its neighbours, in order.
inline Groups<int> cubic_grid(int side) {
  Groups<int> graph;
  for (int point = 0; point < side * side * side; ++point) {
    for (const int stride : {side * side, side, 1}) {
      if (point / stride % side > 0) graph.items.push_back(point - stride);
    }
    graph.items.push_back(point);
    for (const int stride : {1, side, side * side}) {
      if (point / stride % side < side - 1) graph.items.push_back(point + stride);
    }
    graph.close();
  }
  return graph;
}

}  // namespace volute::test
