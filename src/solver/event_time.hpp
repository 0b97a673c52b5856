#pragma once

#include <functional>

#include "src/solver/state.hpp"

namespace volute {

/// Whether something has happened on the way from the last accepted state to this one.
using SeesEvent = std::function<bool(const State&)>;

/// When an event comes between two states, if what is read off them changes linearly; to within `resolution` [s].
/// Gives nothing if no such reading shows it.
std::optional<double> time_of_event(const State& before, const State& after, const SeesEvent& sees_event,
                                    double resolution);

}  // namespace volute
