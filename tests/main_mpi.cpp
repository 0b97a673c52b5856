#include <gtest/gtest.h>

#include "src/process/runtime.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const auto runtime = volute::Runtime::until_exit();
  return RUN_ALL_TESTS();
}
