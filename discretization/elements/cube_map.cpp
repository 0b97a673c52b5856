#include "discretization/elements/cube_map.hpp"

#include <algorithm>

namespace volute {

AtNodes nodal_weights(CellType type, const Vec3& place) {
  // By type, the node that each corner of the cube falls on.
  constexpr int images[4][8] = {
      {0, 1, 2, 3, 4, 5, 6, 7}, {0, 1, 2, 2, 3, 4, 5, 5}, {0, 1, 2, 3, 4, 4, 4, 4}, {0, 1, 2, 2, 3, 3, 3, 3}};
  AtNodes weights;
  for (int corner = 0; corner < 8; ++corner) {
    const bool right = corner % 4 == 1 || corner % 4 == 2, back = corner % 4 >= 2, top = corner >= 4;
    weights.at[images[static_cast<int>(type)][corner]] +=
        (right ? place.x : 1 - place.x) * (back ? place.y : 1 - place.y) * (top ? place.z : 1 - place.z);
  }
  return weights;
}

Vec3 value_at(CellType type, const Vec3* nodal, const Vec3& place) {
  const AtNodes weights = nodal_weights(type, place);
  Vec3 sum;
  for (int a = 0; a < node_count(type); ++a) sum += weights.at[a] * nodal[a];
  return sum;
}

Vec3 position_at(CellType type, const CellGeometry& cell, const Vec3& place) {
  const Vec3 no_gradients[max_nodes];
  return cell.map(node_count(type), nodal_weights(type, place).at, no_gradients).position;
}

// Newton's method. The map is linear along each axis, and singular only where the cube collapses.
Vec3 place_of(CellType type, const Vec3* nodal, const Vec3& target) {
  const auto inside = [](double x) { return x > 0 ? std::min(x, 1 - 1e-9) : 0; };
  Vec3 place{0.5, 0.5, 0.5};
  for (int iteration = 0; iteration < 12; ++iteration) {
    const Vec3 here = value_at(type, nodal, place);
    const auto along = [&](const Vec3& axis) { return value_at(type, nodal, place + axis) - here; };
    place +=
        transposed_times(inverse_transpose(Mat3{along({1, 0, 0}), along({0, 1, 0}), along({0, 0, 1})}), target - here);
    place = {inside(place.x), inside(place.y), inside(place.z)};
  }
  return place;
}

}  // namespace volute
