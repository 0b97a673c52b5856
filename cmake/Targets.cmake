# Compiler settings, and one function that makes a library of the sources in some folders.

add_library(volute_options INTERFACE)
target_include_directories(volute_options INTERFACE "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}/generated")
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(volute_options INTERFACE -Wall -Wextra -Wshadow -Wno-missing-field-initializers -Wno-psabi
                                                  -Wno-unknown-pragmas -fno-math-errno -fno-semantic-interposition)
  if(NOT Kokkos_ENABLE_CUDA)  # What nvcc hands to the host's compiler is not standard C++
    target_compile_options(volute_options INTERFACE -Wpedantic)
  endif()
endif()

set(sanitizers "")
if(VOLUTE_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow)
  target_compile_options(volute_options INTERFACE ${sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_link_options(volute_options INTERFACE ${sanitizers})
  target_compile_definitions(volute_options INTERFACE _GLIBCXX_ASSERTIONS)
  # Kokkos's bounds checks are all in its headers, so they work with a Kokkos that was configured without them.
  target_compile_definitions(volute_options INTERFACE KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK=)
endif()

# Code that takes no time to run builds faster with less optimisation. nvcc accepts only one level.
function(volute_build_quickly target scope level)
  if(NOT Kokkos_ENABLE_CUDA)
    target_compile_options(${target} ${scope} $<$<CONFIG:Release>:${level}>)
  endif()
endfunction()

# Each of OPTIONAL is a dependency, and then a file that uses it.
function(volute_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "KERNELS" "" "FOLDERS;PUBLIC;PRIVATE;OPTIONAL")
  list(TRANSFORM arg_FOLDERS APPEND "/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${arg_FOLDERS})
  while(arg_OPTIONAL)
    list(POP_FRONT arg_OPTIONAL dependency source)
    if(has_${dependency})
      list(APPEND arg_PRIVATE deps::${dependency})
    else()
      list(REMOVE_ITEM sources ${source})
    endif()
  endwhile()
  add_library(volute_${name} STATIC ${sources})
  target_link_libraries(volute_${name} PUBLIC volute_options ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  set_target_properties(volute_${name} PROPERTIES COMPILE_WARNING_AS_ERROR "${VOLUTE_WERROR}"
                                                  POSITION_INDEPENDENT_CODE ON)
  if(VOLUTE_NATIVE)
    target_compile_options(volute_${name} PRIVATE -march=native)
  endif()
  if(arg_KERNELS AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(volute_${name} PRIVATE -fopenmp-simd)
  elseif(NOT arg_KERNELS)
    volute_build_quickly(volute_${name} PRIVATE -O1)
  endif()
endfunction()
