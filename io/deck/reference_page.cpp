#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/deck/deck.hpp"
#include "io/deck/key.hpp"
#include "io/deck/limits.hpp"
#include "io/deck/table_files.hpp"
#include "io/deck/thinning.hpp"
#include "io/files/mesh_limits.hpp"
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
  row: `4 mm`, `147 µm`, `70 uOhm cm2`, `70 µΩ·cm²`, `1 uV/cm`, `2 kW/m2/K`, `5 min`, `500 G`, `20 degrees C`, `8 turns`.
  Numbers have a decimal point.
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

constexpr const char* table_forms = R"(
| Feature | Accepted |
|---|---|
| Files | Text, such as CSV; LabVIEW's `.lvm`; and workbooks in `.xlsx`, `.ods` or `.xls` |
| Sheet | The only visible one with numbers, or else the only one whose header names the values. Formulas give their stored results, but in `.xls` they are empty |
| Separator | Comma, semicolon, tab, bar or spaces. Cells may be quoted |
| Numbers | A decimal point or comma, the same throughout. Thousands may be parted by the other mark, a space or an apostrophe. Whether `1,500` is 1.5 or 1500 follows from the file's other numbers; failing that, a point is decimal, except between semicolons, where a comma is. The other mark then needs `decimal` |
| Header | Optional for two columns, which are then time and current. With more, it must mark one column of each, by name (`time` or `t`, `current` or `I`) or by unit, unless the deck picks them |
| Units | s and A, unless the header (`t (ms)`, `t [ms]`, `t/ms`, `t_ms`, `Minutes`), a row of units under it, or the cell gives another. A column of volts needs a `scale` |
| Order | Rising, or falling throughout. Rows that share a time or position are merged if they are equal. Otherwise a log's are spread over the interval to the next, and a typed step takes a thousandth of the interval beside it |
| Skipped | Titles and settings above the header, repeated headers, empty rows, and comments that start with `#`, `%` or `//`. With a warning, so are totals or words below the table, and a last row that lacks cells and a line end |
)";

constexpr const char* log_times = R"(
## The times of a log

A warning says where a log was moved or cut, unless it simply counts from its first stamp. `time_zero` overrides each rule.

| Times | The run's t = 0 |
|---|---|
| Stamps: `14:03:07.25`, `2025-03-04T14:03:07Z`, `3/4/2025 2:03:07 PM`, `4 Mar 2025 14:03`, a date and a time in two columns, or a workbook's dates | The first row. Times of day go on past midnight. `14:03` alone needs `time_unit: min` or `s`, the unit of its last part |
| Unix time, in s, ms, µs or ns; LabVIEW's; or a spreadsheet's days, with `time_unit: day` | The first row |
| Stamps in both the current's and the field's log | The earlier first row. The logs must overlap; a stamp with no zone counts as UTC |
| Negative, before an oscilloscope's trigger | The trigger; or the first row, if the signal has begun by the trigger |
| Any other | The log's own 0. A log that starts later than both its own length and `time.end` is refused |

The magnet starts with no current. In a file, a first current within 2% of the peak becomes 0 A.
)";

constexpr const char* table_head = "\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n";

bool has_keys(const Key& key) {
  return std::holds_alternative<Section>(key.target) || std::holds_alternative<List>(key.target) ||
         std::holds_alternative<Named>(key.target);
}

std::string row_of(const std::string& path, const Key& key) {
  std::string value = key.expected();
  if (has_keys(key)) value = std::holds_alternative<List>(key.target) ? "a list of maps" : "a map";
  const std::string fallback = key.default_value ? "`" + *key.default_value + "`"
                                                 : key.absence.value_or(key.required() ? "required" : "as below");
  const std::string condition = key.condition ? ". Only " + key.condition_words : "";
  return fmt::format("| `{}` | {} | {} | {}{}{} |\n", path, value, fallback, key.meaning, condition,
                     key.is_shorthand ? ". It may stand in place of its map" : "");
}

std::string key_tables() {
  std::string page = table_head;
  for_each_key([&](const std::string& path, const Key& key) {
    // These have the keys of `tape`, or of `probes[].at`.
    for (const char* twin : {"tapes.NAME.", "probes[].from.", "probes[].to.", "circuit.elements[].closes."}) {
      if (path.rfind(twin, 0) == 0) return;
    }
    for (const char* entry : {"magnet.nested[].", "magnet.graded[]."}) {  // And these, those of `magnet`
      for (const char* twin : {"tape_contact.", "overband.", "plates[]."}) {
        if (path.rfind(std::string(entry) + twin, 0) == 0) return;
      }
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
or a co-winding. `kapton`, `g10` and `g10_warp` can only be a block of role `solid`, a cold mass, a plate, an overband, or
the co-winding of an insulated winding.
)",
                     fmt::join(built_in_materials(), "`, `"));
}

std::string tables() {
  std::string page = R"(
## Tables

`source.current` may name a file of time and current. So may the other keys that offer it above, with their own two
quantities. A table of [measured critical currents](tape.md#a-measured-table) has more columns, and is read in the same
way. A map may stand for the file's name, to say what the file does not:

```yaml
source:
  current: {file: run_12.xlsx, sheet: Charge, time: Elapsed, column: Shunt, scale: 100 A/V, offset: -0.02 A}
```

| Key | Meaning |
|---|---|
)";
  std::set<std::string> listed;
  TableFile unused;
  for (const TableKind kind : {TableKind::log, TableKind::measurements}) {
    for (const FileKey& key : file_keys(kind, unused)) {
      if (listed.insert(key.name).second) page += fmt::format("| `{}` | {} |\n", key.name, key.meaning);
    }
  }
  return page + table_forms + log_times;
}

std::string logs() {
  return fmt::format(R"(
## Logged waveforms

Every bend in `source.current` or `source.background_field` takes a step, and a sharp one about ten. So a noisy log is
thinned to straight lines that are fitted by least squares. A warning says how many rows are left and how far they
stray, and `deck.yaml` holds them.

| Of | Rule |
|---|---|
| What is thinned | A file of at least 20 roughly evenly spaced rows that scatter by up to 2% of their peak, or show a meter's steps. A sine or a repeated pattern is no scatter, unless it is as small as rounding. Also any waveform with a tolerance, or with over {0} rows. The rest stay exact |
| The tolerance | Each line passes within it of its rows, and may move by as much again to meet the next. Jumps and pulses beyond that stay, however short |
| Its default | The greatest of: 6 standard deviations of the nearby rows' noise, or 3.5 in a log of up to {0} rows, up to a deviation of 2% of the peak; the steps of a meter that rounds or holds its readings; and 0.05% of the largest change. A lone row may then stray twice as far |
| The first current | Becomes 0 A if it is within twice the tolerance of that |
| Ripple, or a staircase | Is signal if it spans many rows, but many steps below 1% of the peak pass for the meter's. To remove it, set `source.current_tolerance` or `source.background_tolerance` above its height |

A log that has grown can [resume](checkpoints.md#what-may-change) its run.
)",
                     max_exact_rows);
}

std::string limits() {
  return fmt::format(R"(
## Limits

Input beyond a limit is refused, with exit status 2. So is a run that would not fit in the free memory.

| Of | At most |
|---|---|
| A deck, a table file, or a workbook as text | {} MiB |
| Lines of a table, or rows of a key | {} |
| Measured critical currents of a tape, or lines of one file of them | {} |
| Lines above a table's first row | {} |
| A line of a table | {} bytes |
| Entries of a map, or of any other list | {} |
| Levels of nesting | {} |
| Values that YAML aliases copy, in all | {} |
| Values in a deck, of which a row is three | {} |
| Cells in the windings of a generated mesh | {} |
| Nodes, or cells, of a mesh | {} |
| Blocks, side sets or nodal fields of an Exodus file | {} |
| A Gmsh file | {} GiB |
| Faults shown at once | {} |
)",
                     text::max_file_mib, text::max_table_rows, max_measurements, text::max_preamble_lines,
                     text::max_record_bytes, max_entries, max_nesting, max_alias_values, max_values, max_winding_cells,
                     max_mesh_items, max_mesh_names, max_gmsh_file_gib, max_errors_shown);
}

}  // namespace

std::string reference_page() { return introduction + key_tables() + materials() + tables() + logs() + limits(); }

}  // namespace volute::deck
