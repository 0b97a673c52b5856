#pragma once

// A rank that waits inside MPI spins, and most of MPI's calls are the libraries'. So they are all measured on their way
// in, through MPI's profiling interface. A program that loads MPI or a profiler before Volute bypasses this, and then
// nothing is counted.
namespace volute {

struct Traffic {
  double messages{}, bytes{};  ///< Sent to one rank at a time
  double reductions{};         ///< And other collective calls
};

/// Of this thread so far. MUMPS's own are left out.
const Traffic& mpi_traffic();

/// The processor's time that this thread has had outside MPI [s].
double own_time();

}  // namespace volute
