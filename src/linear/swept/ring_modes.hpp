#pragma once

#include <vector>

namespace volute {

/// The waves around a ring that split a round magnet's matrix into 2D problems. They come in pairs, whose two fields
/// share one problem. The ring's mean is not among them.
struct RingModes {
  /// All zero.
  RingModes(int sector_count, bool is_mirrored);

  int sectors{};
  bool mirrored{};  ///< Each pair's first field is even about the seam, and its second is odd
  /// By pair: the weight of RingCoupling::wave between rings of one kind, and between an azimuthal ring and another.
  std::vector<double> same, mixed;
  /// By (kind, pair, field, plane), where kind is 1 on azimuthal edges. They are scaled so that the transform, a solve
  /// with the sum over regular sectors, and the transpose make an inverse.
  std::vector<double> waves;

  [[nodiscard]] int pairs() const { return sectors / 2; }
  [[nodiscard]] int place(int kind, int pair, int field, int plane) const {
    return ((kind * pairs() + pair) * 2 + field) * sectors + plane;
  }
};

/// Those of equal sectors: (cos, sin) of the angle, and on azimuthal edges (sin, -cos).
RingModes sines(int sectors);

}  // namespace volute
