#pragma once

#include <functional>
#include <string>

#include <volute/deck.hpp>
#include <volute/errors.hpp>
// A program that only adds laws needs no MPI of its own.
#if __has_include(<mpi.h>)
#include <volute/simulation.hpp>
#endif

// Volute as a library: step a Simulation, or add laws and then behave as `volute` does.
namespace volute {

/// Where a law is evaluated. Later releases may add members.
struct TapeConditions {
  double temperature{};  ///< [K]
  double field{};        ///< The size of the flux density [T]
};

/// The critical current, or its density, in any unit: the deck's `critical_current` and `at` set the scale.
using CriticalCurrentLaw = std::function<double(const TapeConditions&)>;

/// Lets decks give `name` as tape.superconductor.law, in place of any built-in law of that name. The law is ordinary
/// host code. It is sampled once for each run, from 1 to 200 K and from 0 to 100 T, and held beyond; there it must be
/// finite and not negative. Throws std::invalid_argument if the name was added before, or is not like `my_law_2`.
void add_critical_current_law(const std::string& name, CriticalCurrentLaw law);

/// Does what the program `volute` does with these arguments, and returns its exit status. It starts and ends MPI and
/// Kokkos unless they are running, so call it once, on every rank.
int run_command_line(int argc, char** argv);

}  // namespace volute
