#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace volute::text {

/// Under which a critical current is measured.
struct Condition {
  const char *key, *unit, *example;
};

/// In the order of a Measurement.
constexpr std::array<Condition, 3> conditions{
    {{"temperature", "K", "65 K"}, {"field", "T", "0 T"}, {"angle", "rad", "90 degrees"}}};

/// The "65 K" of "Sample A measured at 65 K", for the unit K. Nothing if the titles have no such value, or several.
std::optional<std::string> condition_in(std::string_view titles, const std::string& unit);

}  // namespace volute::text
