#pragma once

#include "src/observers/observer.hpp"
#include "src/simulation/stored_fields.hpp"
#include "src/solver/step_solver.hpp"

// A run's state and record, to a checkpoint and back. The names of its variables are in this file's tables.
namespace volute {

/// Only the root's has the fields. The caller adds the deck, the summary and the mesh's signature. Collective.
Checkpoint store(const RunState& run, const Record& record, const Systems& systems);

/// Gives every rank the root's checkpoint, with or without its fields. Collective.
void share(const Communicator& ranks, Checkpoint& checkpoint, bool with_fields);

/// All but the history's fields and what follows from them. Throws InputError.
RunState restore_numbers(const Checkpoint& checkpoint);
Record restore_record(const Checkpoint& checkpoint);

/// Gives the history its fields and what follows from them, from the root's `fields`, which are of the whole model
/// that was spread. Collective.
void complete_history(History& history, const Checkpoint& checkpoint, const std::vector<NumberedFields>& fields,
                      const Model& model, const Netlist& netlist, const Systems& systems, StepSolver& solver);

}  // namespace volute
