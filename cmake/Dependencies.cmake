# Finds every library the usual way, and gives each an imported target under deps::.
include(cmake/Find.cmake)
include(cmake/Trilinos.cmake)

volute_find(METIS metis.h LIBRARY metis VERSION METIS_VER_MAJOR METIS_VER_MINOR METIS_VER_SUBMINOR)
volute_find(Gmsh gmsh.h OPTIONAL LIBRARY gmsh VERSION GMSH_API_VERSION)
if(NOT has_trilinos)
  return()
endif()

volute_find(CHOLMOD cholmod.h OPTIONAL LIBRARY cholmod SUFFIXES suitesparse VERSION_HEADER cholmod_core.h
            VERSION CHOLMOD_MAIN_VERSION CHOLMOD_SUB_VERSION CHOLMOD_SUBSUB_VERSION)
volute_find(MUMPS dmumps_c.h OPTIONAL LIBRARY dmumps VERSION MUMPS_VERSION)
volute_find(SuperLU_DIST superlu_ddefs.h OPTIONAL LIBRARY superlu_dist SUFFIXES superlu-dist
            VERSION_HEADER superlu_defs.h
            VERSION SUPERLU_DIST_MAJOR_VERSION SUPERLU_DIST_MINOR_VERSION SUPERLU_DIST_PATCH_VERSION)
volute_find(Exodus exodusII.h LIBRARY exodus exoIIv2c VERSION EX_API_VERS)
volute_find(netCDF netcdf.h LIBRARY netcdf VERSION_HEADER netcdf_meta.h VERSION NC_VERSION)
volute_find(UDUNITS udunits2.h LIBRARY udunits2 SUFFIXES udunits2)
volute_find(FreeXL freexl.h OPTIONAL LIBRARY freexl)
volute_find(libzip zip.h OPTIONAL LIBRARY zip)
volute_find(pugixml pugixml.hpp OPTIONAL LIBRARY pugixml)
volute_find(cminpack cminpack.h OPTIONAL LIBRARY cminpack SUFFIXES cminpack-1)
set(has_Zipped false)  # Workbooks in .xlsx and .ods need both
if(has_libzip AND has_pugixml)
  set(has_Zipped true)
  add_library(deps::Zipped INTERFACE IMPORTED)
  target_link_libraries(deps::Zipped INTERFACE deps::libzip deps::pugixml)
endif()
foreach(package yaml-cpp fmt CLI11 nlohmann_json)
  find_package(${package} REQUIRED)
  volute_note_version(${package} "${${package}_VERSION}")
endforeach()
if(NOT TARGET yaml-cpp::yaml-cpp)  # Before its version 0.8
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

# The headers of a SuperLU_DIST that offloads to GPUs include CUDA's.
set(superlu_dist_offload false)
if(has_SuperLU_DIST)
  file(STRINGS "${SuperLU_DIST_INCLUDE_DIR}/superlu_dist_config.h" superlu_has_cuda REGEX "^#define HAVE_CUDA")
  if(superlu_has_cuda)
    find_package(CUDAToolkit REQUIRED)
    target_link_libraries(deps::SuperLU_DIST INTERFACE CUDA::cudart CUDA::cublas CUDA::cusparse)
    set(superlu_dist_offload true)
  endif()
endif()
