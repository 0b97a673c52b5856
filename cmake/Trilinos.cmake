# Gives deps::kokkos, and deps::trilinos unless VOLUTE_CUDA is on and no Trilinos has CUDA.

set(has_trilinos true)
if(VOLUTE_CUDA)
  # Look before loading it, since a Trilinos for the CPU would bring in its own Kokkos.
  find_file(tpetra_config TpetraCore_config.h HINTS ${Trilinos_ROOT} PATH_SUFFIXES include trilinos NO_CACHE)
  if(tpetra_config)
    file(STRINGS "${tpetra_config}" tpetra_has_cuda REGEX "^#define HAVE_TPETRA_INST_CUDA")
  endif()
  if(NOT tpetra_has_cuda)
    set(has_trilinos false)
  endif()
endif()

add_library(deps::kokkos INTERFACE IMPORTED)
if(has_trilinos)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  find_package(Trilinos REQUIRED COMPONENTS Amesos2 Belos Tpetra KokkosKernels Kokkos)
  volute_note_version(Trilinos "${Trilinos_VERSION}")
  add_library(deps::trilinos INTERFACE IMPORTED)
  target_link_libraries(deps::trilinos INTERFACE deps::kokkos MPI::MPI_CXX)
else()
  find_package(Kokkos 4 QUIET)
  if(NOT Kokkos_ENABLE_CUDA)
    message(FATAL_ERROR "No Trilinos or Kokkos 4 with CUDA was found. Put its prefix in CMAKE_PREFIX_PATH.")
  endif()
  message(WARNING "No Trilinos with CUDA was found, so only the kernels and their tests will be built.")
endif()

if(NOT has_trilinos OR Trilinos_VERSION VERSION_GREATER_EQUAL 14.2)
  target_link_libraries(deps::kokkos INTERFACE Kokkos::kokkos)
  if(has_trilinos)
    target_link_libraries(deps::trilinos INTERFACE Amesos2::all_libs Belos::all_libs Tpetra::all_libs)
  endif()
  get_target_property(kokkos_folders Kokkos::kokkoscore INTERFACE_INCLUDE_DIRECTORIES)
  find_file(kokkos_config KokkosCore_config.h HINTS ${kokkos_folders} REQUIRED NO_CACHE)
else()
  # These give lists of names, and leave their back end's flags to us.
  target_include_directories(deps::kokkos INTERFACE ${Trilinos_INCLUDE_DIRS})
  target_link_libraries(deps::kokkos INTERFACE ${Kokkos_LIBRARIES} ${CMAKE_DL_LIBS})
  find_file(kokkos_config KokkosCore_config.h HINTS ${Trilinos_INCLUDE_DIRS} REQUIRED NO_CACHE)
  file(STRINGS "${kokkos_config}" kokkos_has_openmp REGEX "^#define KOKKOS_ENABLE_OPENMP$")
  if(kokkos_has_openmp)
    find_package(OpenMP REQUIRED COMPONENTS CXX)
    target_link_libraries(deps::kokkos INTERFACE OpenMP::OpenMP_CXX)
  endif()

  # Their targets name the development files of every package in that Trilinos, so link only what we call.
  foreach(library IN LISTS Trilinos_LIBRARIES)
    if(TARGET ${library} AND library MATCHES "(amesos2|belos|trilinosss|tpetra|tpetraclassic.*|kokkos.*|teuchos.*)$"
       AND NOT library MATCHES "belos.+")
      get_target_property(location ${library} LOCATION)
      target_link_libraries(deps::trilinos INTERFACE "${location}")
    endif()
  endforeach()
endif()

# Trilinos loads its Kokkos without setting Kokkos_VERSION.
volute_header_version(number "${kokkos_config}" KOKKOS_VERSION)
string(REGEX REPLACE "^(.+)(..)(..)$" "\\1.\\2.\\3" dotted "${number}")
string(REPLACE ".0" "." dotted "${dotted}")
volute_note_version(Kokkos "${dotted}")

if(Kokkos_ENABLE_CUDA AND Kokkos_CXX_COMPILER_ID STREQUAL "NVIDIA")
  # A host call from device code is an error. The numbered ones are those from __host__ __device__ functions.
  target_compile_options(deps::kokkos INTERFACE --Werror=cross-execution-space-call,ext-lambda-captures-this)
  foreach(number 20011 20013 20014 20015)
    target_compile_options(deps::kokkos INTERFACE "SHELL:-Xcudafe --diag_error=${number}")
  endforeach()
  target_compile_options(deps::kokkos INTERFACE "SHELL:-Xcudafe --diag_suppress=1675")  # Pragmas that are for GCC
endif()
