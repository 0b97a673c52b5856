#pragma once

#include <filesystem>

#include "io/gmsh/declared_sizes.hpp"

namespace volute {

/// A .msh file that is whole, as UTF-8 unless it is binary, alone in a folder of its own while this lives. Gmsh would
/// run any other text as a script, and also a file of options that lies beside a mesh.
class VettedCopy {
 public:
  /// Throws InputError.
  explicit VettedCopy(const std::filesystem::path& original);
  ~VettedCopy();
  VettedCopy(const VettedCopy&) = delete;
  VettedCopy& operator=(const VettedCopy&) = delete;

  [[nodiscard]] std::filesystem::path path() const { return folder_ / "mesh.msh"; }
  [[nodiscard]] const MshOutline& outline() const { return outline_; }

 private:
  std::filesystem::path folder_;
  MshOutline outline_;
};

}  // namespace volute
