#pragma once

#include <cstdio>
#include <string>
#include <string_view>

// Users' words reach a terminal or a CSV file only through these.
namespace volute::text {

/// On one line, with nothing that a terminal would obey. Control characters are spelt as in JSON and YAML, such as \n
/// or \u001b, so a quoted string of either keeps its meaning. A byte that is not UTF-8 is spelt as \xff is.
std::string printable(std::string_view text);

/// The same, but the line ends stay.
std::string printable_lines(std::string_view text);

/// Prints the text as one printable line.
void print_line(std::FILE* stream, std::string_view text);

}  // namespace volute::text
