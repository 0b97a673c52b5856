#pragma once

#include <functional>

#include "discretization/fem/cells.hpp"

namespace volute {

/// The temperature across a bundle, as a parabola between its nodes at layers 0 and `span`. It bends by the lesser of
/// the curvatures at its two ends, and only if both are concave, so that a front or a ramp gains no false peak.
struct BundleProfile {
  double first, last, span, concavity;

  KOKKOS_INLINE_FUNCTION BundleProfile(double first_rise, double last_rise, double layers, double first_curvature,
                                       double last_curvature)
      : first(first_rise),
        last(last_rise),
        span(layers),
        concavity(greater(0.0, -greater(first_curvature, last_curvature))) {}

  /// Where the rise is largest between two layers.
  KOKKOS_INLINE_FUNCTION double hottest_layer(double low, double high) const {
    const double slope = (last - first) / span;
    return lesser(high, greater(low, concavity > 0 ? span / 2 + slope / concavity : (slope > 0 ? high : low)));
  }

  KOKKOS_INLINE_FUNCTION double peak(double low, double high) const {
    const double s = hottest_layer(low, high);
    return first + (last - first) / span * s + concavity / 2 * s * (span - s);
  }
};

/// Finds the hottest point inside bundles, which their nodes straddle.
class PeakRecovery {
 public:
  /// Adds up the ranks' shares of a thermal vector, and fills its ghosts.
  using Complete = std::function<void(const Vector&)>;

  PeakRecovery(const Subdomain& subdomain, Complete complete);

  /// The second derivative of the rise by the layer coordinate, at nodes between two bundles; elsewhere 0.
  [[nodiscard]] Vector curvature(const Vector& rise) const;

  /// On this rank [K].
  [[nodiscard]] double peak_rise(const Vector& rise, const Vector& curvature) const;

  struct Edge {
    int other;
    double span;  ///< In layers
  };

 private:
  Complete complete_;
  Array<int> edge_start_;  ///< Each node's edges across bundles, once for each cell
  Array<Edge> edges_;
  Vector weights_;
};

}  // namespace volute
