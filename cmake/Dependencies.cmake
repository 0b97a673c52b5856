# Finds every library the usual way, and gives each an imported target under deps::.

# For libraries that ship no CMake package.
function(volute_find name header)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "LIBRARY;SUFFIXES")
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${arg_SUFFIXES} REQUIRED)
  find_library(${name}_LIBRARY NAMES ${arg_LIBRARY} REQUIRED)
  add_library(deps::${name} INTERFACE IMPORTED)
  target_include_directories(deps::${name} INTERFACE "${${name}_INCLUDE_DIR}")
  target_link_libraries(deps::${name} INTERFACE "${${name}_LIBRARY}")
endfunction()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Trilinos REQUIRED COMPONENTS Amesos2 Belos Tpetra KokkosKernels Kokkos)
find_package(fmt REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

volute_find(metis metis.h LIBRARY metis)
volute_find(gmsh gmsh.h LIBRARY gmsh)
volute_find(netcdf netcdf.h LIBRARY netcdf)
volute_find(exodus exodusII.h LIBRARY exodus exoIIv2c)
volute_find(udunits udunits2.h LIBRARY udunits2 SUFFIXES udunits2)
volute_find(cholmod cholmod.h LIBRARY cholmod SUFFIXES suitesparse)
volute_find(mumps dmumps_c.h LIBRARY dmumps)
volute_find(superlu_dist superlu_ddefs.h LIBRARY superlu_dist SUFFIXES superlu-dist)

# Before version 14, Trilinos gives lists of names, and leaves its back end's flags to us.
add_library(deps::kokkos INTERFACE IMPORTED)
target_include_directories(deps::kokkos INTERFACE ${Trilinos_INCLUDE_DIRS})
target_link_libraries(deps::kokkos INTERFACE ${Kokkos_LIBRARIES} ${CMAKE_DL_LIBS})
find_file(kokkos_config KokkosCore_config.h PATHS ${Trilinos_INCLUDE_DIRS} NO_DEFAULT_PATH NO_CACHE)
if(kokkos_config)
  file(STRINGS "${kokkos_config}" kokkos_has_openmp REGEX "^#define KOKKOS_ENABLE_OPENMP$")
endif()
if(kokkos_has_openmp)
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  target_link_libraries(deps::kokkos INTERFACE OpenMP::OpenMP_CXX)
endif()

# Debian's targets name the development files of every package that its Trilinos was built with, so link only the
# libraries that we call.
add_library(deps::trilinos INTERFACE IMPORTED)
target_link_libraries(deps::trilinos INTERFACE deps::kokkos MPI::MPI_CXX)
foreach(library IN LISTS Trilinos_LIBRARIES)
  if(TARGET ${library} AND library MATCHES "(amesos2|belos|trilinosss|tpetra|tpetraclassic.*|kokkos.*|teuchos.*)$"
     AND NOT library MATCHES "belos.+")
    get_target_property(location ${library} LOCATION)
    target_link_libraries(deps::trilinos INTERFACE "${location}")
  endif()
endforeach()
