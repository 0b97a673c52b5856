#pragma once

#include <string>
#include <utility>
#include <vector>

#include "io/deck/deck.hpp"

/// Pieces of a deck's text, laid out as a person would write them. An empty piece stands for no value.
namespace volute::fiqus {

/// Keys with the text of their values. One with no value is left out.
using Fields = std::vector<std::pair<std::string, std::string>>;

/// To 12 digits, which hides the rounding of sums and products.
std::string number(double value, const std::string& unit = {});
/// No value if it is 0.
std::string nonzero(double value, const std::string& unit = {});
/// In the unit that suits it.
std::string length(double metres);
/// In quotes, so that it is never taken for anything but text.
std::string as_text(const std::string& text);

/// On one line.
std::string inline_map(const Fields& fields);
/// In brackets, on as many lines as it needs.
std::string inline_list(const std::vector<std::string>& items);
std::string rows(const deck::Curve& curve);

/// An entry on each line. These start with a line end, so as to follow a key.
std::string block_map(const Fields& fields);
std::string block_list(const std::vector<std::string>& items);

}  // namespace volute::fiqus
