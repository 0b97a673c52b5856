#include <cstdlib>

#include <Kokkos_Core.hpp>
#include <gtest/gtest.h>

int main(int argc, char** argv) {
  // Some builds of Gmsh start MPI, which would then look for ssh.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  testing::InitGoogleTest(&argc, argv);
  const Kokkos::ScopeGuard kokkos(argc, argv);
  return RUN_ALL_TESTS();
}
