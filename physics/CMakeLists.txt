volute_library(physics KERNELS FOLDERS materials winding magnetic thermal estimates instruments mechanics
               PUBLIC volute_fem)
