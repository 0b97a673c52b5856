#pragma once

#include <filesystem>
#include <string>

#include "io/deck/deck.hpp"
#include "io/deck/findings.hpp"
#include "io/deck/node.hpp"

/// The stages of read_deck, in their order.
namespace volute::deck {

/// Checks each key by itself, and fills the deck with its value or default. File names are relative to `folder`.
void read_keys(const Node& root, const std::filesystem::path& folder, Deck& deck, Findings& findings);

/// Puts the source's logs on the run's clock, and thins them.
void settle_waveforms(Deck& deck, Findings& findings);

/// Applies the rules that tie keys together, where those keys are sound. Settles the spelling of material names.
void check_deck(Deck& deck, Findings& findings);

/// Puts the output times of a faultless deck in order, or chooses them if it gave none.
void settle_output_times(Deck& deck, Findings& findings);

/// YAML that reads back as the same deck. It changes nothing: the keys' declaration just binds to mutable members.
std::string resolved_yaml(Deck& deck);

}  // namespace volute::deck
