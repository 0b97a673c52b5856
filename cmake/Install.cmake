# What `cmake --install` puts in place, and the Debian package that CPack makes of it.
include(CMakePackageConfigHelpers)

install(TARGETS volute)
install(TARGETS volute_library EXPORT Volute INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY src/include/volute "${PROJECT_BINARY_DIR}/generated/include/volute" TYPE INCLUDE)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/Volute")
install(EXPORT Volute NAMESPACE Volute:: FILE VoluteTargets.cmake DESTINATION "${package_folder}")
# A later release keeps all that an earlier one installed.
write_basic_package_version_file(VoluteConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/VoluteConfig.cmake.in VoluteConfig.cmake @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/VoluteConfig.cmake" "${PROJECT_BINARY_DIR}/VoluteConfigVersion.cmake"
        DESTINATION "${package_folder}")

install(DIRECTORY inputs DESTINATION "${CMAKE_INSTALL_DATADIR}/volute")
install(FILES docs/volute.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}" PATTERN volute.1 EXCLUDE)
install(FILES README.md LICENSE CITATION.cff DESTINATION "${CMAKE_INSTALL_DOCDIR}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME volute)
set(CPACK_PACKAGE_CONTACT "The Volute developers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "Volute follows current, field and temperature through a stack of no-insulation\n\
pancakes, by finite elements, as they charge, discharge or run away.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# The linker cannot see these needs: mpirun, and a BLAS that is fast.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "mpi-default-bin, libopenblas0-pthread | libopenblas0-serial | libopenblas0-openmp")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "mpi-default-dev")  # For programs that step a Simulation
include(CPack)
