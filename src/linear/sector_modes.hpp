#pragma once

#include "discretization/parallel/communicator.hpp"
#include "src/linear/swept/ring_modes.hpp"

namespace volute {

/// How a field's terms that have no derivative in the angle are shared between the two planes of a sector.
enum class AngularMass { consistent, lumped };

/// The modes of sectors of these sizes, the same on every rank. The last sector is the seam.
RingModes modes_of(const Communicator& ranks, const std::vector<double>& sectors, AngularMass mass);

}  // namespace volute
