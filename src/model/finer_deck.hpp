#pragma once

#include <string>
#include <vector>

#include "io/deck/deck.hpp"

namespace volute {

/// The settings, each KEY=VALUE, that make a deck's cells smaller by one factor in every direction and in the air. They
/// leave its magnet as it is, joints included. Throws InputError for a mesh from a file.
std::vector<std::string> finer_settings(const deck::Deck& deck, double factor);

}  // namespace volute
