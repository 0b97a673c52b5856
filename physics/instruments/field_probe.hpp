#pragma once

#include <array>

#include "physics/instruments/linear_gauge.hpp"
#include "physics/magnetic/conductors.hpp"

namespace volute {

/// The three components of B at a point, less the background, by Biot and Savart over J [T]. The point may lie inside
/// a conductor.
std::array<LinearGauge, 3> field_gauges(const Subdomain& subdomain, const Currents& currents, const Vec3& point);

/// The same at many points, of some cells with known currents [T].
std::vector<Vec3> biot_savart(const std::vector<CellRecord>& cells, const std::vector<Modes>& currents,
                              const std::vector<Vec3>& points);

/// One rank's share of the same along z at the origin [T].
LinearGauge central_gauge(const Subdomain& subdomain, const Currents& currents);

}  // namespace volute
