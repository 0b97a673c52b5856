volute_library(io FOLDERS text deck exodus gmsh results analysis
               PUBLIC fmt::fmt
               PRIVATE volute_fem yaml-cpp::yaml-cpp nlohmann_json::nlohmann_json deps::UDUNITS deps::Exodus deps::netCDF
               OPTIONAL Gmsh gmsh/reader.cpp)
