#pragma once

#include <string>
#include <vector>

namespace volute::analysis {

/// A deck's key, and the YAML values that a study gives it in turn.
struct Variation {
  std::string key;
  std::vector<std::string> values;
};

/// Reads "KEY=A,B,C". As in a YAML flow list, commas inside brackets, braces or quotes stay. Throws InputError.
Variation parse_variation(const std::string& argument);

/// Each combination of the values, with the first key changing fastest. Throws InputError for a key that is given
/// twice, or too many.
std::vector<std::vector<std::string>> grid_of(const std::vector<Variation>& variations);

}  // namespace volute::analysis
