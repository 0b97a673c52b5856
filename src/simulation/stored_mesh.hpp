#pragma once

// A checkpoint holds the mesh that its run made, since that changes, and another release or machine might make another.

#include "discretization/mesher/magnet_plan.hpp"
#include "io/results/checkpoint.hpp"

namespace volute {

void store_mesh(const Mesh& mesh, Checkpoint& checkpoint);

/// Nothing if it holds none. Throws MeshError.
std::optional<Mesh> restore_mesh(const Checkpoint& checkpoint);

/// Only its planes, layers and levels, under names that start with `name`.
void store_plan(const std::string& name, const MagnetPlan& plan, Checkpoint& checkpoint);

/// Those in place of the plan's own, if the checkpoint has them. Throws MeshError.
MagnetPlan restore_plan(const std::string& name, MagnetPlan plan, const Checkpoint& checkpoint);

}  // namespace volute
