#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace volute::report {

/// What a run's deck.yaml says of the mesh in its fields.e. The deck is not checked, since its mesh file may be gone.
class StoredGeometry {
 public:
  /// Without the file, blocks go by Volute's own names. A damaged one is an InputError.
  explicit StoredGeometry(const std::filesystem::path& deck);

  /// As in mesh.blocks, or the first word of a generated block's name.
  [[nodiscard]] std::string role_of(const std::string& block) const;
  [[nodiscard]] bool is_own_mesh() const { return !roles_.empty(); }
  /// Of a racetrack's sides, which lie along x [m].
  [[nodiscard]] double straight_length() const { return straight_length_; }

 private:
  std::map<std::string, std::string> roles_;
  double straight_length_ = 0;
};

}  // namespace volute::report
