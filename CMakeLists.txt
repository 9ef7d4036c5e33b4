cmake_minimum_required(VERSION 3.21)
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/pyproject.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(cbsearch VERSION ${version} LANGUAGES CXX
        DESCRIPTION "Exact component-by-component searches for quasi-Monte Carlo parameters")

option(CBSEARCH_MPI "Share a search between MPI ranks" ${PROJECT_IS_TOP_LEVEL})
option(CBSEARCH_TESTS "Build the tests and the benchmark" OFF)
option(CBSEARCH_PYTHON_MODULE "Build the Python package" OFF)
option(CBSEARCH_WERROR "Treat warnings as errors" OFF)
option(CBSEARCH_FETCH "Download fmt, CLI11, nlohmann-json, toml++ and Highway where they are lacking" ON)
set(CBSEARCH_SOURCES "" CACHE PATH "A folder with the unpacked sources of those, which are used instead of downloads")
option(CBSEARCH_UNITY "Compile each top folder as one unit: quicker from scratch, slower after an edit" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Notices.cmake)
include(cmake/Targets.cmake)

# Each folder may use only those before it.
add_subdirectory(support)
add_subdirectory(sequences)
add_subdirectory(criteria)
add_subdirectory(integration)
add_subdirectory(search)
add_subdirectory(results)
add_subdirectory(jobs)
add_subdirectory(api)
add_subdirectory(cli)

# All that is installed. To Ninja, the name cbsearch means the program's file rather than the library.
add_custom_target(cbsearch_products)
add_dependencies(cbsearch_products cbsearch cbsearch_cli)

if(CBSEARCH_PYTHON_MODULE OR CBSEARCH_TESTS)
  add_subdirectory(python)
endif()

if(CBSEARCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  include(cmake/Install.cmake)
endif()
