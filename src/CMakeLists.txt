volute_library(linear KERNELS FOLDERS . linear
               PUBLIC volute_parallel
               PRIVATE deps::trilinos deps::cholmod deps::mumps deps::superlu_dist)
volute_library(simulation FOLDERS solver model output commands
               PUBLIC volute_linear volute_physics volute_mesher volute_io)
configure_file("${PROJECT_SOURCE_DIR}/cmake/version.hpp.in" generated/version.hpp)
target_include_directories(volute_simulation PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/generated")

add_executable(volute program/main.cpp)
target_link_libraries(volute PRIVATE volute_simulation CLI11::CLI11)
target_compile_options(volute PRIVATE $<$<CONFIG:Release>:-O0>)
set_target_properties(volute PROPERTIES COMPILE_WARNING_AS_ERROR "${VOLUTE_WERROR}")
