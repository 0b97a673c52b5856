#pragma once

#include "discretization/parallel/communicator.hpp"
#include "discretization/partition/partition.hpp"

namespace volute {

/// Hands each rank its subdomain. Only the root has a partition; the others pass null.
Subdomain distribute(const Communicator& ranks, const Partition* partition);

}  // namespace volute
