#pragma once

#include <filesystem>
#include <vector>

#include "io/results/csv_file.hpp"

namespace volute {

struct SeriesRow {
  double time{};             ///< [s]
  double current{};          ///< [A]
  double voltage{};          ///< [V]
  double central_field{};    ///< [T]
  double max_temperature{};  ///< [K]
  double winding_loss{};     ///< [W]
  double contact_loss{};     ///< [W]
  double terminal_loss{};    ///< [W]
  double magnetic_energy{};  ///< [J]
  /// The columns that depend on the deck; not read back.
  std::vector<std::pair<std::string, double>> further;

  /// All of them, in order.
  [[nodiscard]] CsvRow cells() const;
};

/// Finds the columns by name, and ignores any others. Faults are InputErrors.
std::vector<SeriesRow> read_series(const std::filesystem::path& path);

}  // namespace volute
