#pragma once

#include <string>

#include "io/analysis/comparison.hpp"
#include "io/analysis/study.hpp"

namespace volute::analysis {

/// For a terminal, with errors in per cent.
std::string as_text(const Comparison& comparison);
std::string as_text(const Study& study);

/// Errors are fractions, and null where undefined.
std::string as_json(const Comparison& comparison);
std::string as_json(const Study& study);

/// A row for each value. Text that a spreadsheet would take for a formula gets a leading apostrophe.
std::string as_csv(const Study& study);

}  // namespace volute::analysis
