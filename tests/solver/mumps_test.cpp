// Small matrices never outgrow MUMPS's estimates, so the linker puts a function in front of it that says they have.
#include <stdexcept>

#include <dmumps_c.h>
#include <gtest/gtest.h>

#include "io/files/errors.hpp"
#include "tests/support/grid_problem.hpp"

namespace {

/// How a factorisation ends while its slack, ICNTL(14), is too small.
struct Shortage {
  int status = 0, slack_needed = 0;
} shortage;

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming): the linker's names
extern "C" void __real_dmumps_c(DMUMPS_STRUC_C* id);

extern "C" void __wrap_dmumps_c(DMUMPS_STRUC_C* id) {
  if (id->job == 2 && id->icntl[13] < shortage.slack_needed) {
    id->infog[0] = shortage.status;
  } else {
    __real_dmumps_c(id);
  }
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

namespace volute::test {
namespace {

class MumpsStatus : public testing::Test {
  void TearDown() override { shortage = {}; }
};

TEST_F(MumpsStatus, OfTooLittleRoomIsRetriedWithMore) {
  for (const int status : {-8, -9, -17, -20}) {
    GridProblem problem(DirectLibrary::mumps, 3);
    shortage = {status, 150};
    ASSERT_TRUE(problem.factorise(0)) << status;
    EXPECT_LT(problem.error(), 1e-13) << status;
    shortage = {status, 100000};
    EXPECT_THROW(static_cast<void>(problem.factorise(0)), std::runtime_error) << status;
  }
}

TEST_F(MumpsStatus, TellsAnIndefiniteMatrixFromTooLittleMemory) {
  GridProblem problem(DirectLibrary::mumps, 3);
  shortage = {-40, 150};
  EXPECT_FALSE(problem.factorise(0));
  shortage = {-13, 150};
  EXPECT_THROW(static_cast<void>(problem.factorise(0)), RunFailure);
}

}  // namespace
}  // namespace volute::test
