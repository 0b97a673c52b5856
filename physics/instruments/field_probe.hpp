#pragma once

#include <array>

#include "physics/instruments/linear_gauge.hpp"
#include "physics/magnetic/currents.hpp"

namespace volute {

/// The three components of B at a point, less the background, by Biot and Savart over J [T]. The point may lie inside
/// a conductor. Each gauge takes the magnetic unknowns and the source current.
std::array<LinearGauge, 3> field_gauges(const Subdomain& subdomain, const Currents& currents, const Vec3& point);

}  // namespace volute
