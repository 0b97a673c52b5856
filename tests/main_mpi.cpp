#include <gtest/gtest.h>

#include "discretization/parallel/communicator.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const volute::world::Session session;
  return RUN_ALL_TESTS();
}
