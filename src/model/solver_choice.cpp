#include "src/model/solver_choice.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "features.hpp"
#include "io/files/errors.hpp"
#include "src/model/fittings.hpp"

namespace volute {
namespace {

using Library = DirectLibrary;
using Libraries = std::vector<Library>;

constexpr int fewest_sectors = 8, most_when_thin = 12, ranks_to_spread = 8;

/// With few sectors and ranks the borders between the pieces are short, and a whole factor beats the 2D problems.
bool is_thin(int sectors, int ranks) { return sectors > 0 && sectors <= most_when_thin && ranks < ranks_to_spread; }

bool has(const Libraries& libraries, Library library) {
  return std::find(libraries.begin(), libraries.end(), library) != libraries.end();
}

/// For a factor of the whole matrix. CHOLMOD on one rank beats SuperLU_DIST on a few (docs/performance.md).
Libraries best_first(const Libraries& libraries, ProblemSize size, int ranks) {
  constexpr double unknowns_to_spread = 3e4;
  Libraries order{Library::cholmod, Library::superlu_dist, Library::mumps, Library::klu2};
  if (ranks == 1) std::swap(order[1], order[2]);
  if (ranks >= ranks_to_spread && size.magnetic >= unknowns_to_spread)
    std::rotate(order.begin(), order.begin() + 1, order.begin() + 3);
  order.erase(std::remove_if(order.begin(), order.end(), [&](Library each) { return !has(libraries, each); }),
              order.end());
  return order;
}

/// CHOLMOD comes first on any number of ranks, since it takes each rank's part of the coarse problem where it lies.
LinearMethod fourier_on(int ranks, const Libraries& libraries) {
  return {true, best_first(libraries, {}, ranks).front()};
}

/// The 2D problems are those of a mean sector. Where that is far stiffer than some, it hides their errors.
bool suits_fourier(const deck::Deck& deck) {
  return deck.side_length == 0 || (deck.plates.empty() && !has_terminals(deck, deck::TerminalKind::slit) &&
                                   !has_terminals(deck, deck::TerminalKind::tape));
}

/// If none fits, the smallest.
LinearMethod fastest_that_fits(ProblemSize size, int sectors, bool may_use_modes, const Resources& resources,
                               const Libraries& libraries) {
  constexpr double small = 8000;  // Unknowns, below which CHOLMOD's whole factor beats the 2D problems on one rank
  std::vector<LinearMethod> methods;
  const bool thin = is_thin(sectors, resources.ranks);
  if ((thin || (size.magnetic + size.thermal < small && resources.ranks == 1)) && has(libraries, Library::cholmod))
    methods.push_back({false, Library::cholmod, false, thin});
  if (may_use_modes && sectors >= fewest_sectors) {
    LinearMethod& method = methods.emplace_back(fourier_on(resources.ranks, libraries));
    method.may_factorise_whole = fits(size, {false, method.library}, resources);
  }
  for (const Library library : best_first(libraries, size, resources.ranks)) methods.push_back({false, library});
  for (const LinearMethod method : methods) {
    if (fits(size, method, resources)) return method;
  }
  return *std::min_element(methods.begin(), methods.end(), [&](LinearMethod a, LinearMethod b) {
    return expected_memory(size, a, resources.ranks) < expected_memory(size, b, resources.ranks);
  });
}

LinearMethod direct(const deck::Deck& deck, Library library, const Libraries& libraries) {
  if (has(libraries, library)) return {false, library};
  std::string others;
  for (const Library other : libraries) others += ", " + name_of({false, other});
  throw InputError(
      fmt::format("{}this Volute was built without {}. Use one of auto, fourier{}; or build it with that "
                  "library.",
                  deck.locate("solver.linear"), name_of({false, library}), others));
}

}  // namespace

Libraries built_libraries() {
  Libraries libraries;
  if (features::cholmod) libraries.push_back(Library::cholmod);
  if (features::mumps) libraries.push_back(Library::mumps);
  if (features::superlu_dist) libraries.push_back(Library::superlu_dist);
  libraries.push_back(Library::klu2);
  return libraries;
}

LinearMethod choose_linear_method(const deck::Deck& deck, ProblemSize size, int sectors, const Resources& resources,
                                  const Libraries& libraries) {
  switch (deck.linear_solver) {
    case deck::LinearSolver::superlu_dist:
      return direct(deck, Library::superlu_dist, libraries);
    case deck::LinearSolver::mumps:
      return direct(deck, Library::mumps, libraries);
    case deck::LinearSolver::cholmod:
      return {false, direct(deck, Library::cholmod, libraries).library, false, is_thin(sectors, resources.ranks)};
    case deck::LinearSolver::klu2:
      return direct(deck, Library::klu2, libraries);
    case deck::LinearSolver::fourier:
      if (!suits_fourier(deck))
        throw InputError(deck.locate("solver.linear") +
                         "unless a magnet is round, fourier needs whole rings and no plates. Use auto.");
      if (sectors >= fewest_sectors) return fourier_on(resources.ranks, libraries);
      throw InputError(deck.locate("solver.linear") + "fourier needs a swept mesh of at least 8 sectors. Use auto.");
    case deck::LinearSolver::automatic:
      break;
  }
  return fastest_that_fits(size, sectors, suits_fourier(deck), resources, libraries);
}

}  // namespace volute
