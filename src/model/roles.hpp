#pragma once

#include "discretization/mesh/roles.hpp"
#include "io/deck/deck.hpp"

namespace volute {

/// From mesh.blocks and mesh.side_sets, or else from the mesh's own names. Parts and contacts are numbered as laws_of
/// does. It refers to the mesh. Throws MeshError where the deck and the mesh do not name the same things.
Roles roles_of(const deck::Deck& deck, const Mesh& mesh);

/// What the deck makes of a block of this name, or "" for nothing. Two names give one text only if their roles are the
/// same.
std::string role_of_name(const deck::Deck& deck, const std::string& name);

/// After that, for a whole mesh: throws MeshError if a side set that the deck needs is empty.
void check_side_sets(const deck::Deck& deck, const Mesh& mesh);

}  // namespace volute
