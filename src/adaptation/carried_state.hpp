#pragma once

// Takes a state from one mesh to another. The root finds what each new conductor cell should hold, and the ranks then
// solve for the field that has those currents.

#include "src/model/whole_model.hpp"
#include "src/solver/step_solver.hpp"

namespace volute {

/// One step's fields, in the numbering of the whole model.
struct WholeFields {
  std::vector<double> unknowns, rise;
};

/// Gives the root a state's fields. Collective.
WholeFields gather_fields(const State& state, const Systems& systems);

/// Gives each rank its part of the root's values. Collective.
Vector scatter(const Communicator& ranks, const std::vector<double>& whole, const std::vector<int>& numbers);

/// On the new mesh.
struct CarriedFields {
  std::vector<double> currents;  ///< Each cell's modes [A]
  std::vector<double> rise;      ///< By thermal unknown [K]
};

/// Both models are swept, and the second has a plan.
CarriedFields carry_over(const deck::Deck& deck, const WholeModel& from, const WholeFields& fields,
                         const std::vector<double>& port_currents, const WholeModel& to);

/// Gives a state the root's fields, and what follows from them. `enthalpy` is that of the whole magnet on the
/// old mesh, if it is known [J]. Collective. Throws RunFailure.
void take_over(State& state, const CarriedFields& fields, std::optional<double> enthalpy, Systems& systems,
               StepSolver& solver);

/// Gained since the start, by the whole magnet [J]. Collective.
double total_enthalpy(const State& state, const Communicator& ranks);

}  // namespace volute
