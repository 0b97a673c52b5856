#pragma once

#include <functional>
#include <string>

#include "io/deck/deck.hpp"

namespace volute::deck {

/// How far a run has come.
struct Past {
  std::string resolved_yaml;
  double time{};
  bool protection_acts{};  ///< A detector has seen something, or the supply has opened
  bool mesh_may_change{};
  std::vector<bool>
      is_idle;  ///< By element of a netlist: a switch that has not acted, or another that has had no current
};

/// Throws InputError, naming each key, where a deck would have made a run's past other than it was. Returns the
/// run's own deck.
Deck check_resumable(const Deck& deck, const Past& past);

/// Gives a deck the stored run's value of each key of the mesh and the model that it leaves out, and its joints.
/// `default_joint` gives the length of those of a deck that has none [turns].
void adopt_past_mesh(Deck& deck, const Past& past, const std::function<double(const Deck&)>& default_joint);

/// A log that has grown is thinned a little differently. This gives a resumed deck the rows that its past really had.
void adopt_past_waveforms(Deck& deck, const Past& past);

}  // namespace volute::deck
