#pragma once

#include <functional>

#include "tests/support/boxes.hpp"

namespace volute::test {

/// A cube of unit bricks. Its blocks are "terminal", where `is_metal` says so of a brick's lowest corner, and "air".
inline Mesh voxel_mesh(CellType type, int count, const std::function<bool(int, int, int)>& is_metal) {
  Mesh mesh;
  const int dy = count + 1, dx = dy * dy;
  for (int n = 0; n < dx * dy; ++n) {
    const std::array<int, 3> at{n / dx, n / dy % dy, n % dy};
    mesh.points.push_back({1.0 * at[0], 1.0 * at[1], 1.0 * at[2]});
  }
  mesh.blocks = {{"terminal", type, {}}, {"air", type, {}}};
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < count; ++j) {
      for (int k = 0; k < count; ++k) {
        const int n = i * dx + j * dy + k;
        fill_brick({n, n + dx, n + dx + dy, n + dy, n + 1, n + dx + 1, n + dx + dy + 1, n + dy + 1}, mesh.points,
                   mesh.blocks[is_metal(i, j, k) ? 0 : 1]);
      }
    }
  }
  return mesh;
}

}  // namespace volute::test
