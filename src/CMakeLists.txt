set(generated "${PROJECT_BINARY_DIR}/generated")
configure_file("${PROJECT_SOURCE_DIR}/cmake/features.hpp.in" "${generated}/features.hpp")
set(write_commit "${CMAKE_COMMAND}" "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${generated}/commit.hpp"
                 -P "${PROJECT_SOURCE_DIR}/cmake/Commit.cmake")
execute_process(COMMAND ${write_commit})  # For the linter, which builds nothing
add_custom_target(volute_commit COMMAND ${write_commit} BYPRODUCTS "${generated}/commit.hpp" VERBATIM)

volute_library(linear KERNELS FOLDERS process linear
               PUBLIC volute_parallel volute_swept volute_io
               PRIVATE deps::trilinos
               OPTIONAL CHOLMOD linear/cholmod.cpp CHOLMOD linear/cholesky_tree.cpp CHOLMOD linear/dense_factor.cpp
                        MUMPS linear/mumps.cpp SuperLU_DIST linear/superlu_dist.cpp)
volute_library(simulation FOLDERS model solver adaptation observers simulation
               PUBLIC volute_linear volute_physics volute_mesher volute_io)
configure_file("${PROJECT_SOURCE_DIR}/io/files/errors.hpp" "${generated}/include/volute/errors.hpp" COPYONLY)
set(public_headers "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>" "$<BUILD_INTERFACE:${generated}/include>")
target_include_directories(volute_simulation PUBLIC ${public_headers})

# The installed library hides its dependencies. Its package adds MPI, whose communicator a Simulation takes.
file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
add_library(volute_library SHARED ${commands})
add_dependencies(volute_library volute_commit)
add_library(Volute::volute ALIAS volute_library)
target_include_directories(volute_library INTERFACE ${public_headers})
target_compile_features(volute_library INTERFACE cxx_std_17)
target_link_options(volute_library INTERFACE ${sanitizers})  # Their run-time libraries must be loaded first
volute_build_quickly(volute_library PRIVATE -O0)
target_link_libraries(volute_library PRIVATE volute_simulation CLI11::CLI11 INTERFACE $<BUILD_INTERFACE:MPI::MPI_CXX>)
set_target_properties(volute_library PROPERTIES OUTPUT_NAME volute EXPORT_NAME volute SOVERSION 0
                                                COMPILE_WARNING_AS_ERROR "${VOLUTE_WERROR}")

add_executable(volute program/main.cpp)
target_link_libraries(volute PRIVATE Volute::volute volute_options)
file(RELATIVE_PATH to_libraries "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(volute PROPERTIES INSTALL_RPATH "$ORIGIN/${to_libraries}"
                                        COMPILE_WARNING_AS_ERROR "${VOLUTE_WERROR}")
