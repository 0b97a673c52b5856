# Compiler settings, and one function that makes a library of the sources in some folders.

add_library(volute_options INTERFACE)
target_include_directories(volute_options INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(volute_options INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                                  -Wno-psabi -Wno-unknown-pragmas -fno-math-errno)
endif()

function(volute_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "KERNELS" "" "FOLDERS;PUBLIC;PRIVATE")
  list(TRANSFORM arg_FOLDERS APPEND "/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  add_library(volute_${name} STATIC ${sources})
  target_link_libraries(volute_${name} PUBLIC volute_options ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  set_target_properties(volute_${name} PROPERTIES COMPILE_WARNING_AS_ERROR "${VOLUTE_WERROR}")
  if(VOLUTE_NATIVE)
    target_compile_options(volute_${name} PRIVATE -march=native)
  endif()
  # The rest takes no time to run, and builds faster with less optimisation.
  if(arg_KERNELS AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(volute_${name} PRIVATE -fopenmp-simd)
  elseif(NOT arg_KERNELS)
    target_compile_options(volute_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()
