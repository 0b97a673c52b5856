#include "src/model/run_size.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "discretization/mesher/mesh_size.hpp"
#include "io/files/errors.hpp"
#include "io/files/mesh_limits.hpp"
#include "src/model/geometry.hpp"
#include "src/model/model.hpp"
#include "src/model/solver_choice.hpp"

namespace volute {
namespace {

struct MeshEstimate {
  MeshSize size;
  double memory{};  ///< On the root, to make it and number its unknowns [MB]
};

// Fitted to measured peaks. Tetrahedral air replaces that of a swept mesh, which is made first.
MeshEstimate estimate_mesh(const deck::Deck& deck, const MagnetPlan& plan, int ranks) {
  const auto with_memory = [](const MeshSize& size, double per_cell) {
    constexpr double per_unknown = 1.3e-4;
    return MeshEstimate{size, per_cell * size.cells + per_unknown * (size.magnetic_unknowns + size.thermal_unknowns)};
  };
  const MeshEstimate swept = with_memory(swept_mesh_size(plan), 4e-4);
  constexpr double to_store = 2e-4;  // For each cell, on the root, which writes the files
  if (deck.mesh.air.cells == deck::AirCells::swept)
    return {swept.size, std::max(swept.memory / ranks, to_store * swept.size.cells)};
  MeshEstimate filled = with_memory(tetrahedral_mesh_size(plan), 5e-4);
  filled.memory = std::max(filled.memory, swept.memory);
  return filled;
}

bool mesh_fits(const MeshEstimate& mesh, const Resources& resources) {
  return mesh.size.cells <= max_mesh_items && mesh.memory <= resources.meshing_memory;
}

void choose_method(RunSize& size, const deck::Deck& deck, int sectors, const Resources& resources) {
  size.method = choose_linear_method(deck, size.unknowns, sectors, resources);
  size.memory = expected_memory(size.unknowns, size.method, resources.ranks);
  size.fits = fits(size.unknowns, size.method, resources);
}

}  // namespace

RunSize estimate_size(const deck::Deck& deck, const Resources& resources) {
  return estimate_size(deck, plan_of(deck), resources);
}

RunSize estimate_size(const deck::Deck& deck, const MagnetPlan& plan, const Resources& resources) {
  const MeshEstimate estimate = estimate_mesh(deck, plan, resources.ranks);
  const MeshSize& mesh = estimate.size;
  RunSize size{mesh.cells,
               {mesh.magnetic_unknowns, deck.physics == deck::Physics::magnetic ? 0 : mesh.thermal_unknowns}};
  for (const PancakePlan& pancake : plan.pancakes)
    size.effective_turns.push_back(static_cast<int>(pancake.layers.size()));
  choose_method(size, deck, mesh.sectors, resources);
  size.mesh_fits = mesh_fits(estimate, resources);
  size.fits = size.fits && size.mesh_fits;
  return size;
}

RunSize size_of(const deck::Deck& deck, const Model& model, const Resources& resources) {
  RunSize size{1.0 * model.cell_count, model.size, model.windings.effective_turns};
  choose_method(size, deck, static_cast<int>(model.sectors.size()), resources);
  return size;
}

bool might_fit(const deck::Deck& deck, const Resources& resources) {
  if (deck.mesh.file) return true;
  // Nearer the limit than the estimate's error, only the mesh itself can tell.
  constexpr double doubt = 0.9;
  const RunSize size = estimate_size(deck, resources);
  return size.mesh_fits &&
         fits({doubt * size.unknowns.magnetic, doubt * size.unknowns.thermal}, size.method, resources);
}

void check_might_fit(const deck::Deck& deck, const Resources& resources) {
  if (might_fit(deck, resources)) return;
  const RunSize size = estimate_size(deck, resources);
  check_fit(deck, size.unknowns, size.method, resources);
  check_mesh_fits(deck, resources);
}

void check_mesh_fits(const deck::Deck& deck, const Resources& resources) {
  if (deck.mesh.file) return;
  const MeshEstimate mesh = estimate_mesh(deck, plan_of(deck), 1);
  if (mesh_fits(mesh, resources)) return;
  throw InputError(fmt::format(
      "{}the mesh would have about {:.3g} million cells, and {}. Make it smaller: {}.", deck.locate("mesh"),
      mesh.size.cells / 1e6,
      mesh.memory > resources.meshing_memory
          ? fmt::format("would not fit in memory: one process needs {:.2f} GB to make it, and {:.2f} GB are free",
                        mesh.memory / 1e3, resources.meshing_memory / 1e3)
          : fmt::format("the limit is {} million", max_mesh_items / 1'000'000),
      ways_to_shrink(deck)));
}

}  // namespace volute
