file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(cbsearch_cli ${sources})
cbsearch_configure(cbsearch_cli)
target_link_libraries(cbsearch_cli PRIVATE cbsearch_jobs CLI11::CLI11)
set_target_properties(cbsearch_cli PROPERTIES OUTPUT_NAME cbsearch RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                              INSTALL_RPATH_USE_LINK_PATH ON)
cbsearch_cold(cbsearch_cli)
