volute_library(swept KERNELS FOLDERS . PUBLIC volute_fem)
