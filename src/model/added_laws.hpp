#pragma once

#include <volute/volute.hpp>

namespace volute {

/// What add_critical_current_law was given under a name, or null.
const CriticalCurrentLaw* added_law(const std::string& name);

}  // namespace volute
