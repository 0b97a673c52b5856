#pragma once

#include <string>
#include <string_view>

namespace volute::text {

/// Whether the text is a LabVIEW measurement file (.lvm).
bool is_labview(std::string_view text);

/// The same rows on the same lines, under one header that has the channels' units, and with a column of times.
std::string labview_as_table(std::string_view text);

}  // namespace volute::text
