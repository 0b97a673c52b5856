#include "src/observers/field_view.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/transfer/swept_cells.hpp"
#include "features.hpp"
#include "io/exodus/field_reader.hpp"
#include "io/files/errors.hpp"
#include "io/results/folder.hpp"
#include "src/adaptation/mesh_sizing.hpp"

namespace volute {
namespace {

using Columns = std::vector<std::vector<double>>;  ///< By variable and cell

/// With a curved plan's sectors halved until they look round. The seam's last part is then drawn as the seam.
MagnetPlan drawn(MagnetPlan plan) {
  const SweepPath path(plan);
  const double bend = path.quarter(), longest = bend / 8;
  if (plan.curved) {
    plan.planes.push_back(1);
    plan.planes = subdivided(
        plan.planes,
        {{{0, bend, longest, false}, {0.5 - bend, 0.5 + bend, longest, false}, {1 - bend, 1, longest, false}}});
    plan.planes.pop_back();
  }
  plan.curved = false;
  return plan;
}

/// Only a build with Gmsh has models with plans.
Mesh drawn_mesh([[maybe_unused]] const MagnetPlan& plan) {
  if constexpr (features::gmsh) {
    return mesh_magnet(drawn(plan));
  } else {
    return {};
  }
}

/// fields.e has no nodal fields. But a sweep lists its nodes ring by ring, with those of its fans last.
void recover_sweep(Mesh& mesh, const SweepPath& path) {
  std::vector<double> rings(mesh.points.size(), -1), planes = rings;
  const double half_straight = path.at(0).axis_x;
  int ring = -1, plane = 0;
  for (std::size_t node = 0; node < rings.size(); ++node) {
    const Point& at = mesh.points[node];
    if (at[1] == 0 && std::abs(at[0]) <= half_straight) {
      rings[node] = at[0] == half_straight ? ++ring : ring;
      continue;
    }
    const bool starts = at[1] == 0 && at[0] > 0;
    if (!starts &&
        (node == 0 || at[2] != mesh.points[node - 1][2] || path.turn_of(at) <= path.turn_of(mesh.points[node - 1])))
      break;
    rings[node] = starts ? ++ring : ring;
    planes[node] = plane = starts ? 0 : plane + 1;
  }
  mesh.nodal_fields = {{nodal_field::ring, rings}, {nodal_field::plane, planes}};
}

/// Gives each cell of one mesh the values of the cell that holds it in another, with vectors turned to its own angle.
class Resampling {
 public:
  Resampling(const Mesh& from, const Mesh& to, const SweepPath& path) {
    const SweptCells old_cells(from, path), new_cells(to, path);
    holders_ = holding_cells(old_cells, new_cells);
    const bool seam_is_shorter = new_cells.planes.end()[-2] > old_cells.planes.end()[-2] + SweepPath::resolution;
    const auto middle = [&](const SweptCells& swept, int cell) {
      const int sector = swept.sector_of[cell];
      return path.at((swept.planes[sector] + swept.planes[sector + 1]) / 2).theta;
    };
    for (int c = 0; c < static_cast<int>(holders_.size()); ++c) {
      const double angle = middle(new_cells, c) - middle(old_cells, holders_[c]);
      turns_.push_back({std::cos(angle), std::sin(angle)});
      const auto [inner, outer] =
          old_cells.patches[old_cells.patch_of[holders_[c]]].cells[old_cells.sector_of[holders_[c]]];
      if (outer >= 0 && seam_is_shorter) in_longer_seam_.push_back({c, inner, outer});
    }
  }

  void write(FieldFile& file, double time, const Columns& columns) const {
    file.begin_step(time);
    std::vector<double> values(holders_.size());
    for (int v = 0; v < static_cast<int>(columns.size()); ++v) {
      const std::string name = cell_variables()[v].name, axis = name.substr(name.size() > 2 ? name.size() - 2 : 0);
      for (std::size_t c = 0; c < values.size(); ++c) values[c] = columns[v][holders_[c]];
      if (const int other = axis == "_x" ? 1 : (axis == "_y" ? -1 : 0); other != 0) {
        for (std::size_t c = 0; c < values.size(); ++c)
          values[c] = turns_[c][0] * values[c] - other * turns_[c][1] * columns[v + other][holders_[c]];
      }
      if (name == "loss_density") {  // Keeps its integral
        for (const auto& [c, inner, outer] : in_longer_seam_) values[c] = (columns[v][inner] + columns[v][outer]) / 2;
      }
      file.write(v, values);
    }
    file.end_step();
  }

 private:
  std::vector<int> holders_;
  std::vector<std::array<double, 2>> turns_;        ///< The cosine and the sine
  std::vector<std::array<int, 3>> in_longer_seam_;  ///< Cells that lie in two wedges, and those
};

Columns frame_of(const FieldReader& reader, int step) {
  Columns columns;
  for (const CellVariable& variable : cell_variables()) {
    std::vector<double>& column = columns.emplace_back();
    for (int block = 0; block < static_cast<int>(reader.blocks().size()); ++block) {
      for (const FieldReader::Slice& slice : reader.slices(block)) {
        const std::vector<double> values = reader.values(step, variable.name, slice);
        column.insert(column.end(), values.begin(), values.end());
      }
    }
  }
  return columns;
}

}  // namespace

FieldView::FieldView(const std::filesystem::path& folder, std::string title, const WholeModel& model,
                     std::optional<MagnetPlan> shown, std::optional<double> last_time)
    : path_(folder / fields_file), title_(std::move(title)), shown_(std::move(shown)) {
  if (shown_ && !has_same_cells(drawn(*shown_), model.plan.value())) mesh_ = drawn_mesh(*shown_);
  open(mesh_.points.empty() ? model.mesh : mesh_, last_time);
}

bool FieldView::shows(const WholeModel& model) const {
  return mesh_.points.empty() && (!shown_ || has_same_cells(*shown_, model.plan.value()));
}

// The file may have another mesh than its checkpoint knows of, if the run was killed after it was replaced.
void FieldView::open(const Mesh& mesh, std::optional<double> last_time) {
  std::vector<std::string> names;
  for (const CellVariable& variable : cell_variables()) names.emplace_back(variable.name);
  file_.reset();
  if (!last_time) {
    file_.emplace(path_, mesh, title_, names);
    return;
  }
  std::optional<Mesh> old_mesh;
  if (shown_ && exists(path_) && !is_empty(path_)) old_mesh = FieldReader(path_).mesh();
  if (!old_mesh || old_mesh->points == mesh.points) {
    file_.emplace(path_, mesh, title_, names, *last_time);
    return;
  }
  const SweepPath path(*shown_);
  recover_sweep(*old_mesh, path);
  const Resampling resampling(*old_mesh, mesh, path);
  const FieldReader earlier(path_);
  file_.emplace(path_, mesh, title_, names, [&](FieldFile& file) {
    for (int step = 0; step < steps_until(earlier.times(), *last_time); ++step)
      resampling.write(file, earlier.times()[step], frame_of(earlier, step));
  });
}

void FieldView::add_frame(double time, const WholeModel& model, const std::vector<CellFields>& fields) {
  const MagnetPlan joined = union_of(model.plan.value(), shown_.value());
  if (!has_same_cells(joined, *shown_) || mesh_.points.empty()) {
    mesh_ = drawn_mesh(shown_.emplace(joined));
    open(mesh_, std::nextafter(time, -1.0));
  }
  Columns columns;
  for (const CellVariable& variable : cell_variables()) {
    std::vector<double>& column = columns.emplace_back(fields.size());
    std::transform(fields.begin(), fields.end(), column.begin(), variable.of);
  }
  Resampling(model.mesh, mesh_, SweepPath(*shown_)).write(*file_, time, columns);
}

}  // namespace volute
