#pragma once

#include "discretization/partition/partition.hpp"

namespace volute {

/// Hands each rank its subdomain. Only the root has a partition; the others pass null.
Subdomain distribute(const Partition* partition);

}  // namespace volute
