#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/deck/findings.hpp"
#include "io/deck/key.hpp"
#include "io/text/measurements.hpp"
#include "io/text/table.hpp"

/// The files of tables that a deck names, alone or in a map such as {file, sheet, time, column, scale, offset}.
namespace volute::deck {

/// A mesh is no table. A log is a curve against time.
enum class TableKind { none, curve, log, measurements };

inline TableKind table_kind(const Rows& rows) { return rows.thinning ? TableKind::log : TableKind::curve; }

struct TableFile {
  std::filesystem::path path;
  text::Selection selection;
  std::string time_zero;  ///< As it was typed
};

struct FileKey {
  std::string name;
  bool applies{};
  std::string* value{};  ///< Null for the file's name
  std::string meaning;
};

/// Those that apply to this kind of table, bound to the members of `file`.
std::vector<FileKey> file_keys(TableKind kind, TableFile& file);

/// Reads such a map, and gives the node of the file's name; or null, after reporting a fault.
const Node* read_file_keys(const Node& map, const std::string& path, TableKind kind, TableFile& table,
                           Findings& findings);

struct NamedTable {
  text::Table table;
  std::string name;  ///< Of the file and sheet, for messages
};

/// Rows that fall throughout are reversed, and those that share an x are separated. Any other order is left for the
/// caller to refuse. This and the next throw InputError, or BadValue for a key of the map.
NamedTable read_curve(const TableFile& file, const Quantity& x, const Quantity& value);

text::MeasuredTable read_measured(const TableFile& file, double tape_width);

/// Reverses a table that falls throughout, and separates the rows that share an x, with a warning. A table in any other
/// order stays as it is.
void put_in_order(text::Table& table, const Quantity& x, const std::string& name);

/// Adds to each row's x, and removes the sum's rounding error.
void shift(Curve& rows, double by);

}  // namespace volute::deck
