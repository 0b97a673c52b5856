volute_library(physics KERNELS FOLDERS materials winding magnetic thermal estimates instruments PUBLIC volute_fem)
