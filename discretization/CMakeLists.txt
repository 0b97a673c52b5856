volute_library(fem KERNELS FOLDERS mesh fem PUBLIC deps::kokkos)
volute_library(partition KERNELS FOLDERS partition PUBLIC volute_fem PRIVATE deps::metis)
volute_library(mesher FOLDERS mesher PUBLIC volute_fem PRIVATE deps::gmsh)
volute_library(parallel KERNELS FOLDERS parallel PUBLIC volute_partition PRIVATE deps::trilinos)
