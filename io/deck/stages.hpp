#pragma once

#include <filesystem>
#include <string>

#include "io/deck/findings.hpp"
#include "io/deck/key.hpp"

/// The stages of read_deck, in their order.
namespace volute::deck {

/// Checks each key by itself, and fills the deck with its value or default. File names are relative to `folder`.
void read_keys(const Node& root, const std::filesystem::path& folder, Deck& deck, Findings& findings);

/// The same for one key that is not a section.
void read_value(const Key& key, const Node& node, const std::string& path, const std::filesystem::path& folder,
                Findings& findings);

/// Puts the source's logs on the run's clock, and thins them.
void prepare_waveforms(Deck& deck, Findings& findings);

/// Applies the rules that tie keys together, where those keys are valid. Corrects the spelling of material names.
void check_deck(Deck& deck, Findings& findings);

/// Puts the output times of a faultless deck in order, or chooses them if it gave none.
void choose_output_times(Deck& deck, Findings& findings);

/// YAML that reads back as the same deck. It changes nothing: the keys' declaration just binds to mutable members.
std::string resolved_yaml(Deck& deck);

}  // namespace volute::deck
