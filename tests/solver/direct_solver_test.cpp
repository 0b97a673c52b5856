// These hold on any number of ranks, and end_to_end.same_answer runs them on several.
#include <stdexcept>

#include <gtest/gtest.h>

#include "tests/support/grid_problem.hpp"
#include "tests/support/libraries.hpp"

namespace volute::test {
namespace {

class EachLibrary : public testing::TestWithParam<DirectLibrary> {
  void SetUp() override {
    if (!is_built(GetParam())) GTEST_SKIP() << "needs " << name_of({false, GetParam()});
  }
};

// Just past the lowest eigenvalue the diagonal is still positive, and only one pivot is not.
TEST_P(EachLibrary, TellsAnIndefiniteMatrixAndGoesOn) {
  for (const int side : {2, 9}) {
    SCOPED_TRACE(testing::Message() << "side " << side);
    GridProblem problem(GetParam(), side);
    const double lowest = problem.lowest_eigenvalue();
    for (const double shift : {1.01 * lowest, 5.5, 6.0, 13.0}) {
      const bool took_it = problem.factorise(shift);
      EXPECT_TRUE(!took_it || GetParam() == DirectLibrary::klu2)
          << shift;  // Amesos2's adapter does not show the pivots
      ASSERT_TRUE(problem.factorise(0.99 * lowest)) << shift;
      EXPECT_LT(problem.error(), 1e-11) << shift;
    }
  }
}

TEST_P(EachLibrary, GoesOnAfterAFirstMatrixOfZeros) {
  GridProblem problem(GetParam(), 4);
  EXPECT_FALSE(problem.factorise(0, 0));
  ASSERT_TRUE(problem.factorise(0));
  EXPECT_LT(problem.error(), 1e-13);
}

// The last rank must get to where it would end the others, while they wait for it with their factors.
TEST_P(EachLibrary, LetsOneRankLeaveByAnException) {
  const Communicator ranks(MPI_COMM_WORLD);
  const bool last = ranks.rank() == ranks.size() - 1;
  double left = 0;
  try {
    GridProblem problem(GetParam(), 3);
    EXPECT_TRUE(problem.factorise(0));
    if (!last) left = ranks.sum(0);
    throw std::overflow_error("a fault");
  } catch (const std::overflow_error&) {
    if (last) left = ranks.sum(1);
  }
  EXPECT_EQ(left, 1);
}

INSTANTIATE_TEST_SUITE_P(Direct, EachLibrary,
                         testing::Values(DirectLibrary::cholmod, DirectLibrary::mumps, DirectLibrary::superlu_dist,
                                         DirectLibrary::klu2),
                         [](const auto& test) {
                           return name_of({false, test.param});
                         });

}  // namespace
}  // namespace volute::test
