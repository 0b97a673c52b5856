volute_library(io FOLDERS files text workbook deck fiqus exodus gmsh results analysis report
               PUBLIC fmt::fmt
               PRIVATE volute_fem yaml-cpp::yaml-cpp nlohmann_json::nlohmann_json deps::UDUNITS deps::Exodus deps::netCDF
               OPTIONAL Gmsh gmsh/reader.cpp Gmsh gmsh/groups.cpp FreeXL workbook/xls.cpp
                        cminpack analysis/least_squares.cpp
                        Zipped workbook/package.cpp Zipped workbook/xlsx.cpp Zipped workbook/ods.cpp)
set_property(SOURCE workbook/workbook.cpp PROPERTY COMPILE_DEFINITIONS
             $<$<BOOL:${has_Zipped}>:VOLUTE_READS_ZIPPED> $<$<BOOL:${has_FreeXL}>:VOLUTE_READS_XLS>)

# The report's page is part of the program, with the plotting library if there is one.
find_file(VOLUTE_DYGRAPHS dygraph.min.js PATHS ${CMAKE_PREFIX_PATH} ${CMAKE_SYSTEM_PREFIX_PATH}
          PATH_SUFFIXES share/javascript/dygraphs DOC "dygraph.min.js of dygraphs 2, which draws the report's curves")
set(plotting "")
if(VOLUTE_DYGRAPHS)
  cmake_path(GET VOLUTE_DYGRAPHS PARENT_PATH beside)
  find_file(VOLUTE_DYGRAPHS_LICENCE NAMES LICENSE.txt copyright NO_DEFAULT_PATH DOC "The licence of dygraphs"
            PATHS "${beside}" "${beside}/.." "${beside}/../../doc/libjs-dygraphs")
  set(plotting "${VOLUTE_DYGRAPHS}")
else()
  message(STATUS "dygraphs was not found, so reports will have no curves. VOLUTE_DYGRAPHS names its dygraph.min.js")
endif()
file(GLOB page_parts CONFIGURE_DEPENDS report/page/*)
set(page_source "${PROJECT_BINARY_DIR}/generated/report_page.cpp")
set(page_script "${PROJECT_SOURCE_DIR}/cmake/ReportPage.cmake")
add_custom_command(OUTPUT "${page_source}" DEPENDS "${page_script}" ${page_parts} ${plotting} VERBATIM
                   COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/report/page"
                           "-DDYGRAPHS=${plotting}" "-DLICENCE=${VOLUTE_DYGRAPHS_LICENCE}"
                           "-DOUTPUT=${page_source}" -P "${page_script}")
target_sources(volute_io PRIVATE "${page_source}")
