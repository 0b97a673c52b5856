#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/deck/findings.hpp"
#include "io/deck/key.hpp"
#include "io/deck/node.hpp"
#include "io/deck/table_files.hpp"

namespace volute::deck {

/// Reads the value of one key that is not a section into its member of Deck, or reports why it cannot.
class ValueReader {
 public:
  /// File names are relative to `folder`.
  ValueReader(const Key& key, const Node& node, const std::string& path, const std::filesystem::path& folder,
              Findings& findings)
      : key_(key), node_(node), path_(path), folder_(folder), findings_(findings) {}

  void read();

 private:
  void refuse(const Node& node, const std::string& path, const std::string& expected, const std::string& reason = {});
  std::optional<double> number(const Key& key, const Node& node, const std::string& path);
  std::optional<int> whole_number(const Node& node, const std::string& path);
  std::optional<std::filesystem::path> existing_file(const Node& node);
  template <class T>
  void read_list(std::vector<T>& values);
  void read_flag(bool& value);
  void read_choice(const Choice& choice);
  void read_rows(const Rows& rows);
  std::optional<TableFile> table_file(const Node& node, const std::string& path, TableKind kind);
  void read_table(const Rows& rows);
  void read_measured_file(const Node& node, const std::string& path, const Measurements& table);
  void read_measurement(const Node& row, const std::string& path, const Measurements& table);
  void read_measurements(const Measurements& table);

  const Key& key_;
  const Node& node_;
  const std::string& path_;
  const std::filesystem::path& folder_;
  Findings& findings_;
  bool warned_{};  ///< One warning is enough for a list
};

}  // namespace volute::deck
