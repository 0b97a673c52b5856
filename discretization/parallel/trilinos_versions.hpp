#pragma once

// Every difference between the versions of Trilinos, from 13.2 on.
#include <BelosCGIter.hpp>
#include <Trilinos_version.h>

namespace volute::trilinos {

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

}  // namespace volute::trilinos
