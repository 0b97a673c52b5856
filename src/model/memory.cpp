#include "src/model/memory.hpp"

#include <cmath>

#include <fmt/format.h>

#include "io/files/errors.hpp"

namespace volute {
namespace {

/// Of a direct solver's factors [MB].
double factor_memory(ProblemSize size, LinearMethod method) {
  if (method.fourier) return 0;
  // A row's share, among 100,000 rows, by library. It grows slowly with their number.
  constexpr double per_row[] = {8.5e-3, 8.0e-3, 20e-3, 25e-3}, in_pieces = 5e-3;
  const double rows = size.magnetic + 0.5 * size.thermal;
  return (method.in_pieces ? in_pieces : per_row[static_cast<int>(method.library)]) * rows * std::pow(rows / 1e5, 0.1);
}

/// With a library that keeps all its factors there [MB].
double root_share(ProblemSize size, LinearMethod method, int ranks) {
  const double factors = factor_memory(size, method);
  return factors + (expected_memory(size, method, ranks) - factors) / ranks;
}

}  // namespace

// Fitted to measured runs; scaling/run memory puts it to the test.
double expected_memory(ProblemSize size, LinearMethod method, int ranks) {
  constexpr double per_rank = 120, per_unknown = 3.1e-3;
  return per_rank * ranks + per_unknown * (size.magnetic + size.thermal) + factor_memory(size, method);
}

bool fits(ProblemSize size, LinearMethod method, const Resources& resources) {
  return expected_memory(size, method, resources.ranks) <= resources.memory &&
         (!works_on_root(method.library) || method.in_pieces ||
          root_share(size, method, resources.ranks) <= resources.root_memory);
}

std::string ways_to_shrink(const deck::Deck& deck) {
  return fmt::format("lower mesh.azimuthal, mesh.axial, mesh.air.size or {}, or raise mesh.air.growth{}",
                     deck.model.method == deck::Method::reference ? "the turns resolved (model.method: extra)"
                                                                  : "model.effective_turns",
                     deck.mesh.air.cells == deck::AirCells::swept ? "" : ", or set mesh.air.cells: swept");
}

void check_fit(const deck::Deck& deck, ProblemSize size, LinearMethod method, const Resources& resources) {
  if (fits(size, method, resources)) return;
  const double needed = expected_memory(size, method, resources.ranks);
  if (needed <= resources.memory) {
    throw InputError(fmt::format(
        "{}with its factors, one process would need {:.2f} GB on one node, where it has {:.2f} GB. Use auto, or a "
        "solver that spreads over the nodes.",
        deck.locate("solver.linear"), root_share(size, method, resources.ranks) / 1e3, resources.root_memory / 1e3));
  }
  const bool chosen = deck.linear_solver != deck::LinearSolver::automatic && !method.fourier;
  throw InputError(fmt::format(
      "{}the run would not fit in memory: it would need about {:.2f} GB, and {:.2f} GB are free. Use more nodes, or "
      "{}{}.",
      deck.locate(deck.mesh.file ? "mesh.file" : "mesh"), needed / 1e3, resources.memory / 1e3,
      deck.mesh.file ? "a coarser mesh" : ways_to_shrink(deck), chosen ? ", or set solver.linear: auto" : ""));
}

}  // namespace volute
