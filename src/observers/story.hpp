#pragma once

#include <string>
#include <vector>

#include "io/results/summary.hpp"

namespace volute {

/// What happened in a run, as a few sentences.
std::vector<std::string> story_of(const Summary& summary);

/// What its temperatures and events add to the warnings.
std::vector<std::string> warnings_of(const Summary& summary);

}  // namespace volute
