volute_library(fem KERNELS FOLDERS core elements mesh fem PUBLIC deps::kokkos)
volute_library(partition KERNELS FOLDERS partition PUBLIC volute_mesher PRIVATE deps::METIS)
volute_library(mesher FOLDERS mesher transfer PUBLIC volute_fem
               OPTIONAL Gmsh mesher/triangulate.cpp Gmsh mesher/tetrahedral_air.cpp)
if(has_trilinos)
  volute_library(parallel KERNELS FOLDERS parallel PUBLIC volute_partition MPI::MPI_CXX PRIVATE deps::trilinos)
endif()
