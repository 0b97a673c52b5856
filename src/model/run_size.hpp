#pragma once

#include <vector>

#include "discretization/mesher/magnet_plan.hpp"
#include "src/model/memory.hpp"

// How large a deck's run is, and whether it fits here. A deck that makes its own mesh is judged before that is made.
namespace volute {

struct Model;

struct RunSize {
  double cells{};
  ProblemSize unknowns;
  std::vector<int> effective_turns;  ///< By pancake
  LinearMethod method;
  double memory{};        ///< The run's peak, over all ranks [MB]
  bool fits{};            ///< The run, with its mesh
  bool mesh_fits = true;  ///< On the root
};

/// Of a deck without mesh.file, in milliseconds. Throws InputError if its solver does not suit it.
RunSize estimate_size(const deck::Deck& deck, const Resources& resources);

/// The same, on the mesh of a plan.
RunSize estimate_size(const deck::Deck& deck, const MagnetPlan& plan, const Resources& resources);

/// The same, counted.
RunSize size_of(const deck::Deck& deck, const Model& model, const Resources& resources);

/// False if the estimate leaves no doubt that the run would not fit. The size of a mesh.file is known only once read.
bool might_fit(const deck::Deck& deck, const Resources& resources);

/// Throws InputError, naming the keys that would shrink the run, unless it might fit.
void check_might_fit(const deck::Deck& deck, const Resources& resources);

/// The same for the mesh alone.
void check_mesh_fits(const deck::Deck& deck, const Resources& resources);

}  // namespace volute
