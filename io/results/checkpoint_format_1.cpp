// A file of format 1 is the 8 bytes VOLUTECP, the number 1, a list of entries, and the checksum of all that. An entry
// is a name and a value, each after its length in bytes. A name starts with t for a text, or a for an array of doubles.
// Numbers have 64 bits, with the lowest byte first.
#include <algorithm>
#include <cstring>

#include <fmt/format.h>

#include "io/results/checkpoint.hpp"

namespace volute {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

using Arrays = std::map<std::string, std::vector<double>>;
using Names = std::vector<std::string>;

constexpr std::size_t word = sizeof(std::uint64_t);

/// These two take from the front of `rest`, and give nothing if that is too short.
std::optional<std::uint64_t> take_word(std::string_view& rest) {
  if (rest.size() < word) return std::nullopt;
  std::uint64_t value = 0;
  std::memcpy(&value, rest.data(), word);
  rest.remove_prefix(word);
  return value;
}

std::optional<std::string_view> take_block(std::string_view& rest) {
  const auto size = take_word(rest);
  if (!size || *size > rest.size()) return std::nullopt;
  const std::string_view block = rest.substr(0, *size);
  rest.remove_prefix(*size);
  return block;
}

/// Each array listed several numbers. Those without a name here follow from the rest.
void name_numbers(Arrays& arrays, Checkpoint& checkpoint) {
  const auto add = [&](const std::string& array, const Names& names, Arrays& named) {
    for (std::size_t k = 0; k < std::min(names.size(), arrays[array].size()); ++k) {
      if (!names[k].empty()) named[names[k]].push_back(arrays[array][k]);
    }
  };
  Arrays named{{"above_since", arrays["circuit.above_since"]}, {"format_1_numbering", arrays["mesh"]}};
  add("stepper",
      {"next_step", "peak_reach", "peak_energy", "peak_loss", "peak_rise", "peak_current", "cautious_steps",
       "at_corner"},
      named);
  add("circuit", {"circuit_stage", "circuit_at_limit", "", "detected_at", "opened_at", "opening_current"}, named);
  add("ledger", {"", "", "", "", "", "", "", "", "largest_energy", "largest_imbalance"}, named);
  add("quench", {"", "largest_current"}, named);
  add("recorder", {"last_output_time"}, named);
  for (int k = 0; arrays.count(fmt::format("state.{}", k)) > 0; ++k) {
    add(fmt::format("state.{}", k),
        {"time", "current", "background_field", "winding_loss", "contact_loss", "terminal_loss", "voltage",
         "supply_voltage", "at_limit", "magnetic_energy", "moment"},
        named);
    for (const auto& [field, name] :
         {std::pair("magnetic", "format_1_unknowns"), std::pair{"thermal", "format_1_rise"}}) {
      const std::vector<double>& values = arrays[fmt::format("field.{}.{}", k, field)];
      named[name].insert(named[name].end(), values.begin(), values.end());
    }
  }
  for (const auto& [name, values] : arrays) {
    if (name.rfind("bytes.", 0) == 0) named[name] = values;
  }
  for (auto& [name, values] : named) checkpoint.put(name, std::move(values));
}

}  // namespace

std::optional<Checkpoint> migrate_format_1(std::string_view bytes) {
  if (bytes.size() < 3 * word || bytes.substr(0, word) != "VOLUTECP") return std::nullopt;
  std::string_view rest = bytes.substr(0, bytes.size() - word), end = bytes.substr(rest.size());
  if (take_word(end) != checksum(rest)) return std::nullopt;
  rest.remove_prefix(word);
  if (take_word(rest) != 1) return std::nullopt;
  Checkpoint checkpoint;
  Arrays arrays;
  while (!rest.empty()) {
    const auto key = take_block(rest), block = take_block(rest);
    if (!key || !block || key->empty()) return std::nullopt;
    const std::string name(key->substr(1));
    if (key->front() == 't') {
      checkpoint.put_text(name, std::string(*block));
      continue;
    }
    std::vector<double>& values = arrays[name];
    values.resize(block->size() / sizeof(double));
    std::copy_n(block->data(), values.size() * sizeof(double), reinterpret_cast<char*>(values.data()));
  }
  name_numbers(arrays, checkpoint);
  return checkpoint;
}

}  // namespace volute
