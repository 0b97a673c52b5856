find_package(GTest REQUIRED)
set(VOLUTE_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH "Other people's files; tests that need them skip without it")

# One program for each folder.
function(volute_tests folder main)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${folder}/*.cpp)
  if(NOT has_MUMPS)
    list(REMOVE_ITEM sources solver/mumps_test.cpp)
  endif()
  if(NOT has_cminpack)
    list(REMOVE_ITEM sources io/least_squares_test.cpp)
  endif()
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_main_${main} ${ARGN})
  target_compile_definitions(test_${folder} PRIVATE VOLUTE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                    VOLUTE_SHARED_DIR="${VOLUTE_SHARED_DIR}")
  add_test(NAME ${folder} COMMAND test_${folder} --gtest_brief=1)
endfunction()

function(volute_test_main name)
  add_library(test_main_${name} STATIC main_${name}.cpp)
  target_link_libraries(test_main_${name} PUBLIC GTest::gtest ${ARGN})
  volute_build_quickly(test_main_${name} PUBLIC -O0)
  if(NOT has_Gmsh)
    target_sources(test_main_${name} INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/without_gmsh.cpp")
  endif()
endfunction()

# Every build can compile it, so that clang-tidy has its flags.
add_executable(test_sanitizers EXCLUDE_FROM_ALL sanitizers/checks_test.cpp main_kokkos.cpp)
target_link_libraries(test_sanitizers PRIVATE volute_options deps::kokkos GTest::gtest)
if(VOLUTE_SANITIZE)
  set_target_properties(test_sanitizers PROPERTIES EXCLUDE_FROM_ALL OFF)
  add_test(NAME sanitizers COMMAND test_sanitizers --gtest_brief=1)
endif()

volute_test_main(kokkos volute_physics volute_swept volute_partition volute_mesher)
foreach(folder discretization physics swept)
  volute_tests(${folder} kokkos)
endforeach()
if(NOT has_trilinos)
  return()
endif()

volute_test_main(mpi volute_simulation)
volute_tests(io mpi deps::Exodus deps::netCDF nlohmann_json::nlohmann_json yaml-cpp::yaml-cpp)
target_compile_definitions(test_io PRIVATE YAML_REFUSES_STRAY_COMMA=$<VERSION_GREATER_EQUAL:${yaml-cpp_VERSION},0.9>)
volute_tests(solver mpi)
if(has_MUMPS)
  target_link_libraries(test_solver PRIVATE deps::MUMPS)
  target_link_options(test_solver PRIVATE LINKER:--wrap=dmumps_c)
endif()

# Only scripts/fuzz links it. Here it is compiled, so that it keeps up with the parsers and clang-tidy has its flags.
add_library(fuzz_entry OBJECT fuzz/parsers.cpp)
target_link_libraries(fuzz_entry PRIVATE volute_io)
volute_build_quickly(fuzz_entry PRIVATE -O0)

set(left_out "")
foreach(library Gmsh CHOLMOD MUMPS SuperLU_DIST libzip pugixml FreeXL cminpack pybind11)
  if(NOT has_${library})
    string(APPEND left_out "${library} ")
  endif()
endforeach()
if(NOT VOLUTE_DYGRAPHS)
  string(APPEND left_out dygraphs)
endif()

# The system's Python, which sees the system's packages.
find_program(VOLUTE_PYTHON python3 HINTS /usr/bin REQUIRED)
set(environment "VOLUTE=$<TARGET_FILE:volute>" "VOLUTE_MPIEXEC=${MPIEXEC_EXECUTABLE}" "VOLUTE_CMAKE=${CMAKE_COMMAND}"
                "VOLUTE_SHARED_DIR=${VOLUTE_SHARED_DIR}" "VOLUTE_SANITIZE=$<BOOL:${VOLUTE_SANITIZE}>"
                "VOLUTE_LEFT_OUT=${left_out}" "PYTHONPATH=${PROJECT_BINARY_DIR}/python")
file(GLOB scripts CONFIGURE_DEPENDS end_to_end/test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  string(REPLACE "test_" "end_to_end." name ${name})
  add_test(NAME ${name} COMMAND "${VOLUTE_PYTHON}" -B -m pytest -q -rs -p no:cacheprovider "${script}")
  # pytest exits with 5 when a whole file skips, for want of a Python package.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 5)
endforeach()
