#pragma once

#include "src/observers/observer.hpp"

namespace volute {

/// Whether a state earns a frame of fields.e beside those of output.times: after an event of a quench, and as its hot
/// spot rises. `first_event` is the first that the step from `before` has added.
bool shows_quench(const State& before, const State& after, const Record& record, std::size_t first_event);

}  // namespace volute
