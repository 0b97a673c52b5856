volute_library(physics KERNELS FOLDERS . materials magnetic thermal instruments PUBLIC volute_fem)
