#pragma once

#include <optional>

#include "io/results/checkpoint.hpp"
#include "src/adaptation/carried_state.hpp"
#include "src/model/model.hpp"
#include "src/solver/state.hpp"
#include "src/solver/systems.hpp"

// A checkpoint's fields are values on the mesh, so a model with any numbering of its unknowns can take them.
namespace volute {

/// Adds the history's fields to the root's checkpoint. Collective.
void store_fields(const History& history, const Systems& systems, Checkpoint& checkpoint);

/// Whether a variable is one of those, which the root alone has.
bool is_field(const std::string& name);

/// Of each step of a checkpoint, in any format, on a whole model; or nothing if it is of another mesh.
std::optional<std::vector<NumberedFields>> restore_fields(const Checkpoint& checkpoint, const Model& model);

}  // namespace volute
