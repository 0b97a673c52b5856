# Run at build time, with FOLDER, OUTPUT, and DYGRAPHS and LICENCE if they were found: joins the report's page, styles,
# scripts and plotting library, and writes them as a C++ source.
cmake_minimum_required(VERSION 3.22)

file(READ "${FOLDER}/page.css" style)
set(script "")
foreach(name common charts text sheet curves circuit profiles panel sections main)
  file(READ "${FOLDER}/${name}.js" part)
  string(APPEND script "${part}\n")
endforeach()

set(library "")
set(licence "")
if(DYGRAPHS)
  file(READ "${DYGRAPHS}" library)
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" library "${library}")
endif()
if(DYGRAPHS AND LICENCE)
  file(READ "${LICENCE}" licence)
  string(REPLACE "&" "&amp;" licence "${licence}")
  string(REPLACE "<" "&lt;" licence "${licence}")
endif()

file(READ "${FOLDER}/page.html" page)
string(CONFIGURE "${page}" page @ONLY)
string(HEX "${page}" bytes)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(WRITE "${OUTPUT}" "#include \"io/report/page.hpp\"

std::string_view volute::report::blank_page() {
  static const unsigned char bytes[] = {${bytes}};
  return {reinterpret_cast<const char*>(bytes), sizeof bytes};
}
")
