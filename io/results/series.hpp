#pragma once

#include <filesystem>
#include <vector>

#include "io/results/csv_file.hpp"

namespace volute {

struct SeriesRow {
  double time{};                ///< [s]
  double current{};             ///< [A]
  double voltage{};             ///< [V]
  double central_field{};       ///< [T]
  double max_temperature{};     ///< [K]
  double winding_loss{};        ///< [W]
  double contact_loss{};        ///< [W]
  double terminal_loss{};       ///< [W]
  double magnetic_energy{};     ///< [J]
  std::vector<double> further;  ///< The columns that the deck asks for; not read back
};

/// series.csv. A value that is not finite, or a failed write, throws std::runtime_error and adds nothing.
class SeriesFile {
 public:
  explicit SeriesFile(const std::filesystem::path& path, const std::vector<std::string>& further = {},
                      Opening opening = Opening::replace);
  void append(const SeriesRow& row);

 private:
  CsvFile file_;
};

/// Finds the columns by name, and ignores any others. Faults are InputErrors.
std::vector<SeriesRow> read_series(const std::filesystem::path& path);

}  // namespace volute
