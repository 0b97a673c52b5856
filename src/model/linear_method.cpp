#include "src/model/linear_method.hpp"

#include <array>

#include "io/input_error.hpp"

namespace volute {

LinearMethod choose_linear_method(const deck::Deck& deck, int sectors, int ranks) {
  constexpr int fewest_sectors = 8;
  // CHOLMOD solves fastest, but on one rank. That does for a coarse problem until there are many.
  const LinearMethod fourier{true, ranks < 4 ? DirectLibrary::cholmod : DirectLibrary::mumps};
  switch (deck.linear_solver) {
    case deck::LinearSolver::superlu_dist:
      return {false, DirectLibrary::superlu_dist};
    case deck::LinearSolver::mumps:
      return {false, DirectLibrary::mumps};
    case deck::LinearSolver::cholmod:
      return {false, DirectLibrary::cholmod};
    case deck::LinearSolver::klu2:
      return {false, DirectLibrary::klu2};
    case deck::LinearSolver::fourier:
      if (sectors >= fewest_sectors) return fourier;
      throw InputError(deck.locate("solver.linear") + "fourier needs a swept mesh of at least 8 sectors. Use auto.");
    case deck::LinearSolver::automatic:
      break;
  }
  if (sectors >= fewest_sectors) return fourier;
  return {false, ranks == 1 ? DirectLibrary::cholmod : DirectLibrary::mumps};
}

std::string name_of(LinearMethod method) {
  static const std::array<std::string, 4> libraries{"cholmod", "mumps", "superlu_dist", "klu2"};
  return method.fourier ? "fourier" : libraries[static_cast<int>(method.library)];
}

}  // namespace volute
