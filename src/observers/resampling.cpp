#include "src/observers/resampling.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/transfer/swept_cells.hpp"
#include "physics/instruments/cell_fields.hpp"

namespace volute {

Resampling::Resampling(const Mesh& from, const Mesh& to, const SweepPath& path) {
  const SweptCells old_cells(from, path), new_cells(to, path);
  holders_ = holding_cells(old_cells, new_cells);
  const bool seam_is_shorter = new_cells.planes.end()[-2] > old_cells.planes.end()[-2] + SweepPath::resolution;
  const auto middle = [](const SweptCells& swept, int sector) {
    return (swept.planes[sector] + swept.planes[sector + 1]) / 2;
  };
  sectors_ = new_cells.sector_of;
  for (int sector = 0; sector < new_cells.sectors(); ++sector) {
    const double own = middle(new_cells, sector);
    const double angle = path.at(own).theta - path.at(middle(old_cells, old_cells.sector_at(own))).theta;
    turns_.push_back({std::cos(angle), std::sin(angle)});
  }
  for (int c = 0; c < static_cast<int>(holders_.size()); ++c) {
    const auto [inner, outer] =
        old_cells.patches[old_cells.patch_of[holders_[c]]].cells[old_cells.sector_of[holders_[c]]];
    if (outer >= 0 && seam_is_shorter) in_longer_seam_.push_back({c, inner, outer});
  }
}

std::vector<double> Resampling::slice(const Columns& columns, int variable, const std::string& name, int first,
                                      int count) const {
  const std::string axis = name.substr(name.size() > 2 ? name.size() - 2 : 0);
  const std::vector<double>& column = columns[variable];
  std::vector<double> values(count);
  for (int k = 0; k < count; ++k) values[k] = column[holders_[first + k]];
  if (const int other = axis == "_x" ? 1 : (axis == "_y" ? -1 : 0); other != 0) {
    for (int k = 0; k < count; ++k) {
      const auto [cosine, sine] = turns_[sectors_[first + k]];
      values[k] = cosine * values[k] - other * sine * columns[variable + other][holders_[first + k]];
    }
  }
  if (name == "loss_density") {  // Keeps its integral
    for (const auto& [c, inner, outer] : in_longer_seam_) {
      if (c >= first && c < first + count) values[c - first] = (column[inner] + column[outer]) / 2;
    }
  }
  return values;
}

void Resampling::write(FieldFile& file, double time, const Columns& columns) const {
  const int cells = static_cast<int>(holders_.size());
  const std::vector<CellVariable> variables = cell_variables(true);
  file.begin_step(time);
  for (int variable = 0; variable < static_cast<int>(columns.size()); ++variable) {
    for (int first = 0; first < cells; first += FieldFile::slice_cells) {
      const int count = std::min(FieldFile::slice_cells, cells - first);
      file.write(variable, slice(columns, variable, variables[variable].name, first, count));
    }
  }
  file.end_step();
}

}  // namespace volute
