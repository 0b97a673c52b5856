#pragma once

#include <array>
#include <string>

namespace volute {

enum class DirectLibrary { cholmod, mumps, superlu_dist, klu2 };

/// The others spread their rows evenly over the ranks.
constexpr bool works_on_root(DirectLibrary library) {
  return library == DirectLibrary::cholmod || library == DirectLibrary::klu2;
}

struct LinearMethod {
  bool fourier{};              ///< Precondition with 2D problems, and not with a factor of the whole matrix
  DirectLibrary library{};     ///< For that factor, or else for the coarse problem
  bool may_factorise_whole{};  ///< If the 2D problems keep failing
  bool in_pieces{};            ///< CHOLMOD takes each rank's share of a whole factor on that rank
};

/// Of a direct solve. A preconditioner need not be exact, and CHOLMOD's solves are faster if its factor is rounded.
enum class Accuracy { exact, rough };

/// As solver.linear spells it.
inline std::string name_of(LinearMethod method) {
  constexpr std::array libraries{"cholmod", "mumps", "superlu_dist", "klu2"};
  return method.fourier ? "fourier" : libraries.at(static_cast<int>(method.library));
}

}  // namespace volute
