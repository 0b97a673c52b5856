#pragma once

#include "discretization/core/views.hpp"
#include "discretization/fem/subdomain.hpp"
#include "src/linear/swept/batched_ldl.hpp"

namespace volute {

/// The real Fourier transform around each of a rank's rings, for modes 1 to sectors / 2 in batches. A mode has two
/// fields: (cos, sin) of the angle, and on azimuthal edges (sin, -cos). It is scaled so that the transform, a solve
/// with the sum over regular sectors, and the transpose make an inverse. Rings are short, so it is a matrix product.
/// One field is even about the seam and the other odd, so each plane is taken with its mirror image, at half the cost.
class RingTransform {
 public:
  RingTransform(const Unknowns& unknowns, int sectors);

  /// From the owned unknowns to the spectrum.
  void forward(const Vector& x) const;
  /// Its transpose. Unknowns in no ring get zero.
  void backward(const Vector& x) const;

  int batches;
  Array<BatchedLdl::Pair> spectrum;  ///< (batch, owned ring)

  /// A few rings of one kind, which share each load of the waves.
  struct Tile {
    static constexpr int size = 4;
    int rings[size];  ///< The last may repeat
    int kind;         ///< 1 where azimuthal
  };

  /// A ring's unknowns in a plane and in its mirror image, or -1.
  struct Twins {
    int here = -1, mirrored = -1;
  };

 private:
  int planes_, rings_;  ///< Planes up to the half turn
  Array<Tile> tiles_;
  Array<Twins> members_;  ///< (ring, plane)
  Vector waves_;          ///< (kind, batch, plane, field, mode in the batch)
  Vector transposed_;     ///< (kind, run of planes, mode, field, plane in the run)
};

}  // namespace volute
