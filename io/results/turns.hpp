#pragma once

#include <filesystem>
#include <vector>

#include "io/results/csv_file.hpp"

namespace volute {

struct TurnRow {
  int pancake{}, turn{};
  double radial_current{};   ///< Positive outward [A]
  double contact_loss{};     ///< [W]
  double max_temperature{};  ///< [K]
};

/// turns.csv. A value that is not finite, or a failed write, throws std::runtime_error and adds nothing.
class TurnsFile {
 public:
  explicit TurnsFile(const std::filesystem::path& path, Opening opening = Opening::replace);
  void append(double time, const std::vector<TurnRow>& rows);

 private:
  CsvFile file_;
};

}  // namespace volute
