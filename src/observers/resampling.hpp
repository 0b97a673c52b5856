#pragma once

#include <array>
#include <string>
#include <vector>

#include "discretization/mesher/sweep_path.hpp"
#include "io/exodus/exodus.hpp"

namespace volute {

/// Gives each cell of one swept mesh the values of the cell that holds it in another, with vectors turned to its own
/// angle.
class Resampling {
 public:
  using Columns = std::vector<std::vector<double>>;  ///< By variable and cell

  Resampling(const Mesh& from, const Mesh& to, const SweepPath& path);

  /// Adds a frame to a file on the second mesh, from values on the first.
  void write(FieldFile& file, double time, const Columns& columns) const;

 private:
  /// Of the second mesh's cells, from `first` on.
  [[nodiscard]] std::vector<double> slice(const Columns& columns, int variable, const std::string& name, int first,
                                          int count) const;

  std::vector<int> holders_;
  std::vector<int> sectors_;                        ///< By cell
  std::vector<std::array<double, 2>> turns_;        ///< By sector: the cosine and the sine
  std::vector<std::array<int, 3>> in_longer_seam_;  ///< Cells that lie in two wedges, and those
};

}  // namespace volute
