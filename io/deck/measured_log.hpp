#pragma once

#include <string>
#include <vector>

#include "io/deck/operation.hpp"

namespace volute::deck {

/// What was measured of one column of series.csv.
struct Channel {
  std::string column, unit;
  Curve rows;  ///< In SI, in order of time
};

/// Reads "FILE", or a map such as "{file: FILE, sheet: May}", by the rules of any table, and finds those of `columns`
/// that it has. With "COLUMN=" before it, it is that column alone, whatever its heading. Throws InputError.
std::vector<Channel> read_log(const std::string& argument, const std::vector<std::string>& columns,
                              std::vector<std::string>& warnings);

}  // namespace volute::deck
