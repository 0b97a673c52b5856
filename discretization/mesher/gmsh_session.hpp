#pragma once

#include <clocale>
#include <string>

#include <gmsh.h>

#include "discretization/core/loaded_function.hpp"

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
  ~GmshSession() {
    gmsh::finalize();
    std::setlocale(LC_ALL, locale_.c_str());
    if (threads_ > 0) loaded<void(int)>("omp_set_num_threads")(threads_);
  }
  GmshSession(const GmshSession&) = delete;
  GmshSession& operator=(const GmshSession&) = delete;

  /// Call it from catch (...): what Gmsh throws differs between versions.
  [[nodiscard]] static std::string last_error() {
    std::string reason;
    gmsh::logger::getLastError(reason);
    return reason;
  }

 private:
  static int openmp_threads() {
    auto* const get = loaded<int()>("omp_get_max_threads");
    return get != nullptr ? get() : 0;
  }

  // Gmsh changes these for the whole process, so they are put back.
  std::string locale_ = std::setlocale(LC_ALL, nullptr);
  int threads_ = openmp_threads();
};

/// Gmsh's numbers for first-order elements.
namespace gmsh_type {
constexpr int triangle = 2, tetrahedron = 4;
}

}  // namespace volute
