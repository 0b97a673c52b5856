cmake_minimum_required(VERSION 3.22)
project(Volute VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "3D magneto-thermal simulator of no-insulation superconducting magnets")

option(BUILD_TESTING "Build the tests" ON)
option(VOLUTE_NATIVE "Tune for this machine's processor" OFF)
option(VOLUTE_WERROR "Treat warnings in the source as errors" OFF)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_subdirectory(discretization)
add_subdirectory(physics)
add_subdirectory(io)
add_subdirectory(src)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
