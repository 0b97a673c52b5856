// Takes the place of what needs Gmsh in a build without it, and skips any test that gets there.
#include <gtest/gtest.h>

#include "discretization/mesher/magnet_plan.hpp"
#include "discretization/mesher/triangulate.hpp"

namespace volute {
namespace {

[[noreturn]] void skip_test() {
  constexpr const char* reason = "needs Gmsh";
  [&] { GTEST_SKIP() << reason; }();
  // GoogleTest takes this to mean that the result has been reported.
  throw testing::AssertionException({testing::TestPartResult::kSkip, __FILE__, __LINE__, reason});
}

}  // namespace

std::vector<std::array<int, 3>> triangulate(std::vector<PlanePoint>& /*points*/,
                                            const std::vector<std::vector<int>>& /*polygons*/,
                                            const std::function<double(double, double)>& /*cell_size*/) {
  skip_test();
}

Mesh with_tetrahedral_air(const Mesh& /*swept*/, const MagnetPlan& /*plan*/) { skip_test(); }

}  // namespace volute
