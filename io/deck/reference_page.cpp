#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/deck/deck.hpp"
#include "io/deck/key.hpp"
#include "io/deck/limits.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"
#include "io/text/table.hpp"

namespace volute::deck {
namespace {

constexpr const char* introduction = R"(# Deck reference

<!-- The output of `volute keys`, from io/deck/keys.cpp. Do not edit. -->

A deck is a YAML file; `inputs/` has whole examples. `volute check DECK` validates one, and reports all of its faults
together. An unknown or duplicate key is an error, and an unusual value, such as a 4 m tape, is a warning.

- **Units.** A bare number is in the SI unit given below. Any number may carry a unit of the same kind, also inside a
  row: `4 mm`, `147 µm`, `70 uOhm cm2`, `70 µΩ·cm²`, `1 uV/cm`, `2 kW/m2/K`, `5 min`. Numbers have a decimal point.
- **Names.** Choices and material names may be in any letter case; keys and units may not.
- **Counting.** Pancakes count from 1 at the bottom, on through any nested stacks, and
  turns from 0 at the bore.
- **Files.** A file name is relative to the deck, or to the working directory if it is found only there.
- **YAML.** Anchors and merge keys (`<<`) work. A key with no value, or `null`, counts as left out.
- **Encodings.** Decks and tables may be in UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends.

`--set KEY=VALUE` changes a deck from the command line. KEY is a dotted path, with list entries counted from 0, and is
created if missing. VALUE is YAML, and replaces the whole node. Setting one of `model.turns_per_bundle` and
`model.effective_turns` replaces the other.

```sh
volute run inputs/stack_3x150.yaml --set 'magnet.defects.0={pancake: 3, from: 100.4, to: 100.8}' --set mesh.axial=3
```

Each run writes `deck.yaml`, with every default filled in and any table inlined. Running it repeats the run.

## Keys
)";

constexpr const char* tables = R"(
## Tables

`source.current` may name a CSV file of time and current, with times that increase strictly. So may
the other keys that take rows, with their own two quantities. A table of
[measured critical currents](tape.md#a-measured-table) has more columns, and is read in the same way.

```text
Charge and hold
Time (min);Current (kA)
0;0
2,5;0,085
```

| Feature | Accepted |
|---|---|
| Separator | Comma, semicolon, tab, bar or spaces. Cells may be quoted |
| Decimal mark | Point or comma, the same throughout. A number such as `1,500` that could have a thousands separator is an error, unless the other numbers or the separator settle it |
| Header | Optional for two columns, which are then time and current. With more, it must mark one column of each, by name (`time` or `t`, `current` or `I`) or by unit |
| Units | s and A, unless the header (`t (ms)`, `t [ms]`, `t/ms`, `t_ms`), a row of units under it, or the cell gives another |
| Skipped | Titles above the header, empty rows, and comments that start with `#`, `%` or `//` |
)";

constexpr const char* table_head = "\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n";

bool has_keys(const Key& key) {
  return std::holds_alternative<Section>(key.target) || std::holds_alternative<List>(key.target) ||
         std::holds_alternative<Named>(key.target);
}

std::string row_of(const std::string& path, const Key& key) {
  std::string value = key.expected();
  if (has_keys(key)) value = std::holds_alternative<List>(key.target) ? "a list of maps" : "a map";
  const std::string fallback =
      key.fallback ? "`" + *key.fallback + "`" : key.absence.value_or(key.required() ? "required" : "as below");
  const std::string condition = key.condition ? ". Only " + key.condition_words : "";
  return fmt::format("| `{}` | {} | {} | {}{}{} |\n", path, value, fallback, key.meaning, condition,
                     key.stands_alone ? ". It may stand in place of its map" : "");
}

std::string key_tables() {
  std::string page = table_head;
  for_each_key([&](const std::string& path, const Key& key) {
    // These have the keys of `tape`, or of `probes[].at`.
    for (const char* twin : {"tapes.NAME.", "probes[].from.", "probes[].to."}) {
      if (path.rfind(twin, 0) == 0) return;
    }
    if (has_keys(key) && path == key.name && path != "tapes") {
      page += fmt::format("\n### {}\n\n{}.{}\n{}", path, key.meaning, key.required() ? "" : " Optional.", table_head);
    } else {
      page += row_of(path, key);
    }
  });
  return page;
}

std::string materials() {
  return fmt::format(R"(
## Built-in materials

`{}`.

A material of your own needs another name, but may take the place of the last two. `rebco` cannot be a terminal, a shunt
or a co-winding. `kapton`, `g10` and `g10_warp` can only be a block of role `solid`, a cold mass, or the co-winding of an
insulated winding.
)",
                     fmt::join(built_in_materials(), "`, `"));
}

std::string limits() {
  return fmt::format(R"(
## Limits

| Of | At most |
|---|---|
| A deck or table file | {} MiB |
| Lines of a table, or rows in a deck | {} |
| Lines above a table's first row | {} |
| A line of a table | {} bytes |
| Entries of a map, or of any other list | {} |
| Levels of nesting | {} |
| Values that YAML aliases copy, in all | {} |
| Faults shown at once | {} |
)",
                     text::max_file_mib, text::max_table_rows, text::max_preamble_lines, text::max_record_bytes,
                     max_entries, max_nesting, max_alias_values, max_errors_shown);
}

}  // namespace

std::string reference_page() { return introduction + key_tables() + materials() + tables + limits(); }

}  // namespace volute::deck
