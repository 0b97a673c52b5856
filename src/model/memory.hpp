#pragma once

#include "src/linear/linear_solver.hpp"
#include "src/model/whole_model.hpp"

namespace volute {

/// The peak memory that a run will take, over all ranks [MB].
double expected_memory(const WholeModel& model, LinearMethod method, int ranks);

}  // namespace volute
