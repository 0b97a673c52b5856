#pragma once

#include <cstddef>

/// Bounds on a deck's shape, far above real use. Those on files and tables are in io/text.
namespace volute::deck {

constexpr std::size_t max_nesting = 32;
constexpr std::size_t max_values = 8'000'000;      ///< In a whole deck; a row is three
constexpr std::size_t max_alias_values = 100'000;  ///< Copied by all aliases together
constexpr std::size_t max_entries = 10'000;        ///< In a map, or in a list other than rows
constexpr std::size_t max_measurements = 200'000;  ///< Of one tape, in all its files
constexpr std::size_t max_errors_shown = 50;

/// Parts into which tapes in hand divide a turn, pieces of magnet.path, and entries of circuit.elements.
constexpr int most_strands = 12;
constexpr std::size_t most_path_pieces = 32, most_elements = 200;

}  // namespace volute::deck
