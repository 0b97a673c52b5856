volute_library(physics KERNELS FOLDERS . materials magnetic thermal PUBLIC volute_fem)
