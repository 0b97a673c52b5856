#include "src/observers/field_view.hpp"

#include <algorithm>
#include <cmath>

#include "features.hpp"
#include "io/exodus/field_reader.hpp"
#include "io/files/errors.hpp"
#include "io/results/folder.hpp"
#include "src/adaptation/mesh_sizing.hpp"

namespace volute {
namespace {

using Columns = Resampling::Columns;

/// With a curved plan's sectors halved until they look round. The seam's last part is then drawn as the seam.
MagnetPlan drawn(MagnetPlan plan) {
  const SweepPath path(plan);
  if (plan.curved) {
    Sizing sizing;
    for (const auto [from, to, quarter] : path.bends()) sizing.limits.push_back({from, to, quarter / 8, false});
    plan.planes.push_back(1);
    plan.planes = subdivided(plan.planes, sizing);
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
    if (path.is_on_axis(at)) {
      rings[node] = at[0] == half_straight ? ++ring : ring;
      continue;
    }
    const bool starts = path.turn_of(at) < 1e-9;
    if (!starts &&
        (node == 0 || at[2] != mesh.points[node - 1][2] || path.turn_of(at) <= path.turn_of(mesh.points[node - 1])))
      break;
    rings[node] = starts ? ++ring : ring;
    planes[node] = plane = starts ? 0 : plane + 1;
  }
  mesh.nodal_fields = {{nodal_field::ring, rings}, {nodal_field::plane, planes}};
}

Columns frame_of(const FieldReader& reader, int step, const std::vector<CellVariable>& variables) {
  Columns columns;
  for (const CellVariable& variable : variables) {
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

FieldView::FieldView(const std::filesystem::path& folder, std::string title, std::vector<CellVariable> variables,
                     const Model& model, std::optional<MagnetPlan> shown, std::optional<double> last_time)
    : path_(folder / fields_file),
      title_(std::move(title)),
      variables_(std::move(variables)),
      shown_(std::move(shown)) {
  if (!shown_ || has_same_cells(drawn(*shown_), model.plan.value())) {
    open(*model.whole_mesh(), last_time);
    return;
  }
  const Mesh mesh = drawn_mesh(*shown_);
  open(mesh, last_time);
  take_values_from(model, mesh);
}

void FieldView::take_values_from(const Model& model, const Mesh& own) {
  resampling_.emplace(*model.whole_mesh(), own, SweepPath(shown_.value()));
  resampled_ = model.signature;
}

bool FieldView::shows(const Model& model) const {
  return !resampling_ && (!shown_ || has_same_cells(*shown_, model.plan.value()));
}

// The file may have another mesh than its checkpoint knows of, if the run was killed after it was replaced.
void FieldView::open(const Mesh& mesh, std::optional<double> last_time) {
  std::vector<std::string> names;
  names.reserve(variables_.size());
  for (const CellVariable& variable : variables_) names.emplace_back(variable.name);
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
      resampling.write(file, earlier.times()[step], frame_of(earlier, step, variables_));
  });
}

void FieldView::add_frame(double time, const Model& model, const Columns& columns) {
  const MagnetPlan joined = union_of(model.plan.value(), shown_.value());
  const bool is_outgrown = !has_same_cells(joined, *shown_) || !resampling_;
  if (is_outgrown || resampled_ != model.signature) {
    const Mesh mesh = drawn_mesh(shown_.emplace(joined));  // It is several times the solver's, and too large to keep
    if (is_outgrown) open(mesh, std::nextafter(time, -1.0));
    take_values_from(model, mesh);
  }
  resampling_->write(*file_, time, columns);
}

}  // namespace volute
