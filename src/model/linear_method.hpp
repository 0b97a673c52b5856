#pragma once

#include <string>

#include "io/deck/deck.hpp"
#include "src/linear/linear_solver.hpp"

namespace volute {

/// `sectors` is 0 unless the mesh is swept. Throws InputError if the deck's choice does not suit the mesh.
LinearMethod choose_linear_method(const deck::Deck& deck, int sectors, int ranks);

/// As solver.linear spells it.
std::string name_of(LinearMethod method);

}  // namespace volute
