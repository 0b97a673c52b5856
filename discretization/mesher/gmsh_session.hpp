#pragma once

#include <string>

#include <gmsh.h>

namespace volute {

/// Gmsh, silent and without the user's own settings, while it lives. Meshes take their sizes from a callback alone.
class GmshSession {
 public:
  GmshSession() {
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
    gmsh::option::setNumber("Geometry.AutoCoherence", 0);
    gmsh::option::setNumber("Mesh.MeshSizeExtendFromBoundary", 0);
    gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
  }
  ~GmshSession() { gmsh::finalize(); }
  GmshSession(const GmshSession&) = delete;
  GmshSession& operator=(const GmshSession&) = delete;

  /// Call it from catch (...): what Gmsh throws differs between versions.
  [[nodiscard]] static std::string last_error() {
    std::string reason;
    gmsh::logger::getLastError(reason);
    return reason;
  }
};

/// Gmsh's numbers for first-order elements.
namespace gmsh_type {
constexpr int triangle = 2, tetrahedron = 4;
}

}  // namespace volute
