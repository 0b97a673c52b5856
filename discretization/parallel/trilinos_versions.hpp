#pragma once

// Every difference between the versions of Trilinos, from 13.2 on.
#include <BelosCGIter.hpp>
#include <Tpetra_Details_Behavior.hpp>
#include <Trilinos_version.h>

namespace volute::trilinos {

/// Whether MPI may be given a GPU's memory.
inline bool mpi_reads_device() {
#if TRILINOS_MAJOR_MINOR_VERSION >= 140000
  return Tpetra::Details::Behavior::assumeMpiIsGPUAware();
#else
  return Tpetra::Details::Behavior::assumeMpiIsCudaAware();
#endif
}

/// Starts conjugate gradients from a known residual.
template <class Columns, class Operator>
void start_iteration(Belos::CGIter<double, Columns, Operator>& iteration, const Teuchos::RCP<Columns>& residual) {
#if TRILINOS_MAJOR_MINOR_VERSION >= 160100
  iteration.initializeCG(Teuchos::rcp(new Belos::CGIterationState<double, Columns>()), residual);
#else
  Belos::CGIterationState<double, Columns> start;
  start.R = residual;
  iteration.initializeCG(start);
#endif
}

/// Has the residual R, and Z = M^-1 R.
template <class Iteration>
auto state_of(const Iteration& iteration) {
#if TRILINOS_MAJOR_MINOR_VERSION >= 160100
  return *iteration.getState();
#else
  return iteration.getState();
#endif
}

}  // namespace volute::trilinos
