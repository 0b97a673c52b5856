#pragma once

#include <string>

namespace volute::deck {

/// A small deck for a newcomer to edit, whose first line points an editor to `schema_file`.
std::string starting_deck(const std::string& schema_file);

}  // namespace volute::deck
