#pragma once

#include <string>

namespace volute::deck {

/// A JSON Schema (draft-07) of decks, from the keys' declaration. It passes every deck that the reader accepts; units,
/// files and the rules that tie keys together are left to the reader.
std::string json_schema();

}  // namespace volute::deck
