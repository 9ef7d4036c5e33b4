# Shared, with its dependencies inside, so that a program needs only this library and its one header.
add_library(cbsearch SHARED cbsearch.cpp)
add_library(cbsearch::cbsearch ALIAS cbsearch)
cbsearch_configure(cbsearch)
cbsearch_cold(cbsearch)
target_link_libraries(cbsearch PRIVATE cbsearch_results)
target_include_directories(cbsearch PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(cbsearch PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                                          INSTALL_RPATH_USE_LINK_PATH ON)
