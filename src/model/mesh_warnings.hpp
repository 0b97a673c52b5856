#pragma once

#include <optional>
#include <string>
#include <vector>

#include "discretization/mesh/topology.hpp"
#include "io/deck/deck.hpp"

// Signs that a mesh file, which can be solved on, is not the problem that its deck means. Each is a sentence.
namespace volute {

/// Where the outer boundary cuts a conductor or passes close to one, as in a half, quarter or wedge model.
std::optional<std::string> boundary_warning(const deck::Deck& deck, const Topology& topology);

/// Where the mesh has other sizes than the deck gives.
std::vector<std::string> size_warnings(const deck::Deck& deck, const Topology& topology);

}  // namespace volute
