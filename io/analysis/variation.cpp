#include "io/analysis/variation.hpp"

#include <algorithm>
#include <string_view>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"

namespace volute::analysis {
namespace {

constexpr std::size_t none = std::string_view::npos;

std::size_t closing_quote(std::string_view list, std::size_t opening) {
  const char quote = list[opening];
  for (std::size_t at = opening + 1; at < list.size(); ++at) {
    if (quote == '"' ? list[at] == '\\' : list.substr(at, 2) == "''") {
      ++at;  // An escape
    } else if (list[at] == quote) {
      return at;
    }
  }
  return none;
}

/// A quote is special only where a scalar starts, and not in "Bob's coil".
bool opens_quote(std::string_view list, std::size_t at) {
  if (list[at] != '"' && list[at] != '\'') return false;
  const std::string_view before = text::trim(list.substr(0, at));
  return before.empty() || std::string_view(",[{:").find(before.back()) != none;
}

}  // namespace

Variation parse_variation(const std::string& argument) {
  const std::string utf8 = text::as_utf8(argument);
  const auto fault = [&](const char* cause) {
    return InputError(
        fmt::format("--vary {}: {}; expected KEY=A,B,C, such as mesh.azimuthal=20,40,80.", text::excerpt(utf8), cause));
  };
  const std::size_t equals = utf8.find('=');
  Variation variation{std::string(text::trim(std::string_view(utf8).substr(0, equals))), {}};
  if (equals == none) throw fault("there is no =");
  if (variation.key.empty()) throw fault("there is no key");

  const std::string_view list = std::string_view(utf8).substr(equals + 1);
  std::size_t start = 0;
  const auto end_value = [&](std::size_t end) {
    const std::string value(text::trim(list.substr(start, end - start)));
    if (value.empty()) throw fault("a value is empty");
    if (std::count(variation.values.begin(), variation.values.end(), value) > 0) throw fault("a value is given twice");
    variation.values.push_back(value);
    start = end + 1;
  };
  std::string closers;
  for (std::size_t at = 0; at < list.size(); ++at) {
    const char c = list[at];
    if (opens_quote(list, at)) {
      at = closing_quote(list, at);
      if (at == none) throw fault("a quote is not closed");
    } else if (c == '[' || c == '{') {
      closers += c == '[' ? ']' : '}';
    } else if (c == ']' || c == '}') {
      if (closers.empty() || closers.back() != c) throw fault("the brackets do not match");
      closers.pop_back();
    } else if (c == ',' && closers.empty()) {
      end_value(at);
    }
  }
  if (!closers.empty()) throw fault("a bracket is not closed");
  if (variation.values.empty() || !text::trim(list.substr(start)).empty()) end_value(list.size());
  return variation;
}

std::vector<std::vector<std::string>> grid_of(const std::vector<Variation>& variations) {
  constexpr std::size_t most = 10'000;
  std::vector<std::vector<std::string>> grid(1);
  for (const Variation& variation : variations) {
    const auto is_same = [&](const Variation& other) { return other.key == variation.key; };
    if (std::count_if(variations.begin(), variations.end(), is_same) > 1)
      throw InputError(
          fmt::format("--vary {}: is given twice. Put all its values in one.", text::excerpt(variation.key)));
    if (grid.size() * variation.values.size() > most)
      throw InputError(fmt::format("--vary: the combinations are beyond the limit of {} runs.", most));
    std::vector<std::vector<std::string>> larger;
    for (const std::string& value : variation.values) {
      for (const std::vector<std::string>& earlier : grid) larger.emplace_back(earlier).push_back(value);
    }
    grid = std::move(larger);
  }
  return grid;
}

}  // namespace volute::analysis
