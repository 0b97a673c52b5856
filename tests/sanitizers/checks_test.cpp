// With VOLUTE_SANITIZE, each kind of check is really on.
#include <climits>
#include <memory>
#include <vector>

#include <Kokkos_Core.hpp>
#include <gtest/gtest.h>

namespace {

volatile int four = 4, sink = 0;

// The first two stay inside their allocations, where AddressSanitizer sees nothing.
TEST(SanitizerDeathTest, KokkosChecksBounds) {
  const Kokkos::View<int**, Kokkos::HostSpace> table("table", 4, 4);
  // Kokkos 3 throws, and later ones abort.
  const auto past_a_row = [&]() noexcept { sink = table(0, int{four}); };  // NOLINT(bugprone-exception-escape)
  EXPECT_DEATH(past_a_row(), "bounds");
}

TEST(SanitizerDeathTest, VectorsCheckBounds) {
  std::vector<int> values(8);
  values.resize(4);
  EXPECT_DEATH(sink = values[four], "Assertion");
}

TEST(SanitizerDeathTest, AddressesAreChecked) {
  const auto values = std::make_unique<int[]>(four);
  EXPECT_DEATH(sink = values[four], "heap-buffer-overflow");
}

TEST(SanitizerDeathTest, UndefinedBehaviourIsFatal) {
  EXPECT_DEATH(sink = INT_MAX - 3 + four, "signed integer overflow");
  EXPECT_DEATH(sink = static_cast<int>(1e10 * four), "outside the range");
}

}  // namespace
