# A project of its own, so that Clang builds just the parsers, with the sanitizers. scripts/fuzz configures it.
cmake_minimum_required(VERSION 3.22)
project(VoluteFuzz LANGUAGES CXX)

foreach(package yaml-cpp fmt nlohmann_json)
  find_package(${package} REQUIRED)
endforeach()
find_library(UDUNITS_LIBRARY udunits2 REQUIRED)

set(root "${PROJECT_SOURCE_DIR}/../..")
file(GLOB sources CONFIGURE_DEPENDS "${root}/io/files/*.cpp" "${root}/io/text/*.cpp" "${root}/io/deck/*.cpp" "${root}/io/results/*.cpp")
list(FILTER sources EXCLUDE REGEX "checkpoint_(files|netcdf)")  # They need netCDF
add_executable(fuzz_parsers parsers.cpp ${sources} "${root}/io/analysis/variation.cpp"
               "${root}/io/workbook/workbook.cpp" "${root}/io/workbook/table_file.cpp")
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_features(fuzz_parsers PRIVATE cxx_std_17)
target_compile_definitions(fuzz_parsers PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(fuzz_parsers PRIVATE -O1 -gline-tables-only ${sanitizers})
target_include_directories(fuzz_parsers PRIVATE "${root}")
target_link_libraries(fuzz_parsers PRIVATE ${sanitizers} yaml-cpp fmt::fmt nlohmann_json::nlohmann_json "${UDUNITS_LIBRARY}")
