#pragma once

#include "discretization/core/views.hpp"
#include "discretization/fem/subdomain.hpp"
#include "src/linear/swept/lanes.hpp"
#include "src/linear/swept/ring_modes.hpp"

namespace volute {

/// The transform around each of a rank's rings, for the pairs of modes in batches. Rings are short, so it is a matrix
/// product. With mirrored modes, each plane is taken with its mirror image, at half the cost.
class RingTransform {
 public:
  RingTransform(const Unknowns& unknowns, const RingModes& modes);

  /// From the owned unknowns to the spectrum.
  void forward(const Vector& x) const;
  /// Its transpose. Unknowns in no ring get zero.
  void backward(const Vector& x) const;

  int batches;
  Array<lanes::Pair> spectrum;  ///< (batch, owned ring)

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
  int planes_, rings_;  ///< With mirrored modes, the planes up to the half turn
  Array<Tile> tiles_;
  Array<Twins> members_;  ///< (ring, plane)
  Vector waves_;          ///< (kind, batch, plane, field, mode in the batch)
  Vector transposed_;     ///< (kind, run of planes, mode, field, plane in the run)
};

}  // namespace volute
