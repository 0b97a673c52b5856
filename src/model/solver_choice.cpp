#include "src/model/solver_choice.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "features.hpp"
#include "io/files/errors.hpp"

namespace volute {
namespace {

using Library = DirectLibrary;
using Libraries = std::vector<Library>;

constexpr int fewest_sectors = 8;

bool has(const Libraries& libraries, Library library) {
  return std::find(libraries.begin(), libraries.end(), library) != libraries.end();
}

/// CHOLMOD is the fastest for each core, but uses one rank.
Libraries fastest_first(const Libraries& libraries, bool spread) {
  Libraries order = spread ? Libraries{Library::mumps, Library::superlu_dist, Library::cholmod, Library::klu2}
                           : Libraries{Library::cholmod, Library::mumps, Library::superlu_dist, Library::klu2};
  order.erase(std::remove_if(order.begin(), order.end(), [&](Library each) { return !has(libraries, each); }),
              order.end());
  return order;
}

/// One rank does for the coarse problem until there are many.
LinearMethod fourier_on(int ranks, const Libraries& libraries) {
  return {true, fastest_first(libraries, ranks >= 4).front()};
}

/// If none fits, the smallest.
LinearMethod fastest_that_fits(ProblemSize size, int sectors, const Resources& resources, const Libraries& libraries) {
  constexpr double small = 8000;  // Unknowns, below which CHOLMOD's whole factor beats the 2D problems on one rank
  std::vector<LinearMethod> methods;
  if (size.magnetic + size.thermal < small && resources.ranks == 1 && has(libraries, Library::cholmod))
    methods.push_back({false, Library::cholmod});
  if (sectors >= fewest_sectors) methods.push_back(fourier_on(resources.ranks, libraries));
  for (const Library library : fastest_first(libraries, resources.ranks > 1)) methods.push_back({false, library});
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
      return direct(deck, Library::cholmod, libraries);
    case deck::LinearSolver::klu2:
      return direct(deck, Library::klu2, libraries);
    case deck::LinearSolver::fourier:
      if (sectors >= fewest_sectors) return fourier_on(resources.ranks, libraries);
      throw InputError(deck.locate("solver.linear") + "fourier needs a swept mesh of at least 8 sectors. Use auto.");
    case deck::LinearSolver::automatic:
      break;
  }
  return fastest_that_fits(size, sectors, resources, libraries);
}

}  // namespace volute
