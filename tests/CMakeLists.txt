find_package(GTest REQUIRED)
set(VOLUTE_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH "Other people's files; tests that need them skip without it")

add_library(volute_test_main STATIC main.cpp)
target_link_libraries(volute_test_main PUBLIC volute_simulation GTest::gtest)
target_compile_definitions(volute_test_main PUBLIC VOLUTE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                   VOLUTE_SHARED_DIR="${VOLUTE_SHARED_DIR}")
target_compile_options(volute_test_main PUBLIC $<$<CONFIG:Release>:-O0>)

# One program for each folder.
foreach(folder discretization physics io solver)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} PRIVATE volute_test_main)
    add_test(NAME ${folder} COMMAND test_${folder} --gtest_brief=1)
  endif()
endforeach()
target_link_libraries(test_io PRIVATE deps::exodus deps::netcdf nlohmann_json::nlohmann_json yaml-cpp)

# The system's Python, which sees the system's packages.
find_program(VOLUTE_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS end_to_end/test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  string(REPLACE "test_" "end_to_end." name ${name})
  add_test(NAME ${name} COMMAND "${VOLUTE_PYTHON}" -B -m pytest -q -rs -p no:cacheprovider "${script}")
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "VOLUTE=$<TARGET_FILE:volute>;VOLUTE_MPIEXEC=${MPIEXEC_EXECUTABLE};VOLUTE_SHARED_DIR=${VOLUTE_SHARED_DIR}")
endforeach()
