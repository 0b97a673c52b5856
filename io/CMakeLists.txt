volute_library(io FOLDERS text deck exodus results analysis
               PUBLIC fmt::fmt
               PRIVATE yaml-cpp::yaml-cpp nlohmann_json::nlohmann_json deps::UDUNITS deps::Exodus deps::netCDF)
