include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/cbsearch)
install(TARGETS cbsearch_cli)
install(TARGETS cbsearch EXPORT cbsearch)
install(DIRECTORY api/include/ TYPE INCLUDE)
# The library's one header needs nothing else, so the exported targets are the whole package.
install(EXPORT cbsearch NAMESPACE cbsearch:: FILE cbsearchConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(cbsearchConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/cbsearchConfigVersion.cmake DESTINATION ${package_dir})

install(DIRECTORY results/tables jobs/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/cbsearch)
install(FILES cli/completion.bash RENAME cbsearch DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

install(CODE "
  set(program \"$<TARGET_FILE:cbsearch_cli>\")
  set(template \"${PROJECT_SOURCE_DIR}/cli/cbsearch.1.in\")
  set(page \"${PROJECT_BINARY_DIR}/cbsearch.1\")
  set(version ${PROJECT_VERSION})
  include(\"${PROJECT_SOURCE_DIR}/cmake/ManualPage.cmake\")")
install(FILES ${PROJECT_BINARY_DIR}/cbsearch.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The cbsearch developers" CACHE STRING "The Maintainer field of the Debian package")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(CBSEARCH_MPI)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
endif()
include(CPack)
