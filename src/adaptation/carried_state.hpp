#pragma once

// Takes a state from one mesh to another. Each rank fetches the old cells that its new ones overlap, and finds what
// those should hold. The ranks then solve for the field that has those currents.

#include "src/model/model.hpp"
#include "src/solver/step_solver.hpp"

namespace volute {

/// One step's fields, in the numbering of a model.
struct NumberedFields {
  std::vector<double> unknowns, rise;
};

/// Right for the unknowns of this rank's own cells.
NumberedFields fields_of(const State& state, const Systems& systems, const Model& model);

/// On the new mesh.
struct CarriedFields {
  std::vector<double> currents;  ///< The modes of each of the rank's own conductor cells [A]
  std::vector<double> rise;      ///< By the model's thermal unknown [K]
};

/// Both models are swept, and the second has a plan. The first is null on a rank that has none of it. Collective.
CarriedFields carry_over(const deck::Deck& deck, const Collectives& ranks, const Model* from,
                         const NumberedFields& fields, const std::vector<double>& port_currents, const Model& to);

/// Gives a state those fields, and what follows from them. `enthalpy` is that of the whole magnet on the old mesh, if
/// it is known [J]. Collective. Throws RunFailure.
void take_over(State& state, const CarriedFields& fields, const std::vector<double>& port_currents,
               std::optional<double> enthalpy, Systems& systems, StepSolver& solver);

/// Gained since the start, by the whole magnet [J]. Collective.
double total_enthalpy(const State& state, const Communicator& ranks);

}  // namespace volute
