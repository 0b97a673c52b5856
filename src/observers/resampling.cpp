#include "src/observers/resampling.hpp"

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

void Resampling::write(FieldFile& file, double time, const Columns& columns) const {
  file.begin_step(time);
  std::vector<double> values(holders_.size());
  const std::vector<CellVariable> variables = cell_variables(true);
  for (int v = 0; v < static_cast<int>(columns.size()); ++v) {
    const std::string name = variables[v].name, axis = name.substr(name.size() > 2 ? name.size() - 2 : 0);
    for (std::size_t c = 0; c < values.size(); ++c) values[c] = columns[v][holders_[c]];
    if (const int other = axis == "_x" ? 1 : (axis == "_y" ? -1 : 0); other != 0) {
      for (std::size_t c = 0; c < values.size(); ++c) {
        const auto [cosine, sine] = turns_[sectors_[c]];
        values[c] = cosine * values[c] - other * sine * columns[v + other][holders_[c]];
      }
    }
    if (name == "loss_density") {  // Keeps its integral
      for (const auto& [c, inner, outer] : in_longer_seam_) values[c] = (columns[v][inner] + columns[v][outer]) / 2;
    }
    file.write(v, values);
  }
  file.end_step();
}

}  // namespace volute
