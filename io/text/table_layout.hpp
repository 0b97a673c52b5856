#pragma once

#include <string>
#include <vector>

#include "io/text/table.hpp"

namespace volute::text {

/// Works out where two columns are, and in which units, from the top of a table. The second place is that of the
/// readings, before any scale. Throws InputError where it is ambiguous.
Layout find_layout(const TableTop& top, const std::string& name, const Columns& columns, const Selection& selection,
                   std::vector<std::string>& warnings);

/// Whether the header marks the column of values.
bool heads_values(const TableTop& top, const Columns& columns, const Selection& selection);

}  // namespace volute::text
