#pragma once

#include <optional>

#include "io/exodus/exodus.hpp"
#include "physics/instruments/cell_fields.hpp"
#include "src/model/model.hpp"
#include "src/observers/resampling.hpp"

namespace volute {

/// The root's fields.e. Viewers draw straight edges, and take one mesh for all times. So unless the solver's own mesh
/// serves, the file has the union of its frames' meshes, with enough planes to look round. Failures throw
/// std::runtime_error.
class FieldView {
 public:
  /// `shown` is the union of the meshes of the frames so far, if there is a plan. With `last_time`, it goes on with the
  /// file that the folder holds.
  FieldView(const std::filesystem::path& folder, std::string title, std::vector<CellVariable> variables,
            const Model& model, std::optional<MagnetPlan> shown, std::optional<double> last_time);

  /// Whether the file's cells are those of the model, which need then not be kept.
  [[nodiscard]] bool shows(const Model& model) const;

  /// Adds a frame, from the fields of all the model's cells. If the file's mesh lacks some of those, it is replaced
  /// whole.
  void add_frame(double time, const Model& model, const Resampling::Columns& columns);

  [[nodiscard]] FieldFile& file() { return file_.value(); }
  [[nodiscard]] const std::optional<MagnetPlan>& shown() const { return shown_; }

 private:
  void open(const Mesh& mesh, std::optional<double> last_time);
  void take_values_from(const Model& model, const Mesh& own);

  std::filesystem::path path_;
  std::string title_;
  std::vector<CellVariable> variables_;
  std::optional<MagnetPlan> shown_;
  std::optional<FieldFile> file_;
  std::optional<Resampling> resampling_;  ///< Unless the file's mesh is the first model's own
  std::vector<double> resampled_;         ///< The signature of the mesh that it takes its values from
};

}  // namespace volute
