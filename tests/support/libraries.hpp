#pragma once

#include <algorithm>

#include "discretization/parallel/communicator.hpp"
#include "src/model/solver_choice.hpp"

namespace volute::test {

inline bool is_built(DirectLibrary library) {
  const std::vector<DirectLibrary> built = built_libraries();
  return std::find(built.begin(), built.end(), library) != built.end();
}

inline Communicator all_ranks() { return Communicator(MPI_COMM_WORLD); }

inline LinearMethod fastest_direct() { return {false, built_libraries().front()}; }

}  // namespace volute::test
