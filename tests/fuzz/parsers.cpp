// libFuzzer's entry to our own parsers, which scripts/fuzz runs. The variable VOLUTE_PARSER names one.
// Each may refuse an input with its own exception. Any other is a finding, as is a result that breaks its promise.

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <map>
#include <stdexcept>
#include <string>

#include "io/analysis/variation.hpp"
#include "io/deck/deck.hpp"
#include "io/deck/thinning.hpp"
#include "io/files/errors.hpp"
#include "io/results/checkpoint.hpp"
#include "io/results/series.hpp"
#include "io/results/summary.hpp"
#include "io/text/decode.hpp"
#include "io/text/measurements.hpp"
#include "io/text/table.hpp"
#include "io/text/units.hpp"

namespace volute {
namespace {

constexpr const char* small_deck = R"(
tape:
  width: 4 mm
  layers: [{material: rebco, thickness: 2 um}, {material: copper, thickness: 40 um}]
  superconductor: {critical_current: 230 A}
magnet:
  turns: 50
  inner_radius: 40 mm
  contact: &contact {resistance: 1e-9, conductance: 2e3}
  terminals: {thickness: 3 mm, material: copper, contact: *contact}
source: {current: [[0, 0], [2 min, 85]]}
cooling: {temperature: 77 K}
time: {end: 200 s}
)";

void require(bool holds, const std::string& promise) {
  if (!holds) throw std::logic_error(promise);
}

std::string decoded(const std::string& bytes) { return text::decode(bytes, "file").text; }

void encoding(const std::string& bytes) {
  const std::string result = decoded(bytes);
  require(text::as_utf8(result) == result, "decoded text is UTF-8");
}

void table(const std::string& bytes) {
  const auto rows = text::parse_table(decoded(bytes), "file", {{{{"time", "t"}, "s"}, {{"current", "i"}, "A"}}}).rows;
  require(!rows.empty(), "a table has a row");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    require(std::isfinite(rows[i][0]) && std::isfinite(rows[i][1]), "rows are finite");
    if (rows[i][0] < 0 || (i > 0 && rows[i][0] <= rows[i - 1][0])) return;
  }
  const deck::Curve thinned = deck::thin(rows, std::nullopt, true).rows;
  for (std::size_t i = 0; i < thinned.size(); ++i)
    require(std::isfinite(thinned[i][1]) && (i == 0 || thinned[i][0] > thinned[i - 1][0]), "thinning leaves a curve");
}

void measurements(const std::string& bytes) {
  for (const text::Measurement& row : text::parse_measurements(decoded(bytes), "file", 4e-3).rows) {
    for (const double value : row) require(std::isfinite(value), "measurements are finite");
  }
}

void quantity(const std::string& bytes) {
  for (const char* unit : {"", "m", "K", "rad", "Ohm m2", "W/m2/K"}) {
    try {
      require(std::isfinite(text::parse_quantity(bytes, unit)), "a quantity is finite");
    } catch (const text::BadValue&) {
      continue;
    }
  }
}

void repeat(const deck::Deck& first) {
  try {
    require(deck::parse_deck(decoded(first.resolved_yaml), "deck.yaml", {}).resolved_yaml == first.resolved_yaml,
            "deck.yaml repeats the run");
  } catch (const InputError& error) {
    require(false, error.what());
  }
}

void whole_deck(const std::string& bytes) { repeat(deck::parse_deck(decoded(bytes), "deck.yaml", {})); }

void setting(const std::string& bytes) { repeat(deck::parse_deck(small_deck, "deck.yaml", {bytes})); }

void variation(const std::string& bytes) {
  require(!analysis::parse_variation(bytes).values.empty(), "a variation has a value");
}

void summary(const std::string& bytes) { parse_summary(bytes, "file"); }

void series(const std::string& bytes) {
  std::ofstream("series.csv", std::ios::binary) << bytes;
  read_series("series.csv");
}

/// With the signature and a good checksum, or nothing would get past them.
void checkpoint(const std::string& bytes) {
  std::string file = "VOLUTECP" + bytes;
  const std::uint64_t hash = checksum(file);
  file.append(reinterpret_cast<const char*>(&hash), sizeof hash);
  migrate_format_1(file);
}

auto chosen_parser() {
  const std::map<std::string, void (*)(const std::string&)> parsers{
      {"encoding", encoding}, {"table", table},          {"measurements", measurements}, {"quantity", quantity},
      {"deck", whole_deck},   {"setting", setting},      {"variation", variation},       {"summary", summary},
      {"series", series},     {"checkpoint", checkpoint}};
  const char* const name = std::getenv("VOLUTE_PARSER");
  require(name != nullptr && parsers.count(name) > 0, "VOLUTE_PARSER names a parser");
  return parsers.at(name);
}

}  // namespace
}  // namespace volute

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto parser = volute::chosen_parser();
  try {
    parser(std::string(data, data + size));
  } catch (const volute::InputError&) {
    return 0;
  }
  return 0;
}
