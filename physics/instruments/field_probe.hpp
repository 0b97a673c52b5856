#pragma once

#include <array>

#include "physics/instruments/linear_gauge.hpp"
#include "physics/magnetic/conductors.hpp"

namespace volute {

/// The three components of B at a point, less the background, by Biot and Savart over J [T]. The point may lie inside
/// a conductor.
std::array<LinearGauge, 3> field_gauges(const Subdomain& subdomain, const Currents& currents, const Vec3& point);

/// One rank's share of the same along z at the origin, by the cells' own Gauss points [T].
LinearGauge central_gauge(const Subdomain& subdomain, const Currents& currents);

}  // namespace volute
