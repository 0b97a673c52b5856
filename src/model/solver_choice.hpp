#pragma once

#include <vector>

#include "src/model/memory.hpp"

namespace volute {

/// Those that this program was built with. KLU2 is always one.
std::vector<DirectLibrary> built_libraries();

/// The deck's solver, or for `auto` the fastest that fits. `sectors` is 0 unless the mesh is swept. Throws InputError
/// if the deck's choice does not suit the mesh, or is not among the libraries.
LinearMethod choose_linear_method(const deck::Deck& deck, ProblemSize size, int sectors, const Resources& resources,
                                  const std::vector<DirectLibrary>& libraries = built_libraries());

}  // namespace volute
