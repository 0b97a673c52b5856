#pragma once

#include <vector>

#include "discretization/core/views.hpp"

namespace volute {

/// result = a x + b y, entry by entry. The result may be x or y.
void combine(const Vector& result, double a, const Vector& x, double b, const Vector& y);

/// result = the sum of weights[k] * vectors[k]. The result must be none of them.
void combine(const Vector& result, const std::vector<double>& weights, const std::vector<Vector>& vectors);

/// Of the first `count` entries.
double local_dot(const Vector& x, const Vector& y, int count);
double local_max_abs(const Vector& x, int count);

}  // namespace volute
