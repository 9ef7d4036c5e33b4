# A user's project. It takes cbsearch from an installation, or with CBSEARCH_GIT from a repository.
cmake_minimum_required(VERSION 3.21)
project(user LANGUAGES CXX)

if(CBSEARCH_GIT)
  include(FetchContent)
  FetchContent_Declare(cbsearch GIT_REPOSITORY ${CBSEARCH_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(cbsearch)
else()
  find_package(cbsearch 1.0 REQUIRED)
endif()

add_executable(user user.cpp)
target_link_libraries(user PRIVATE cbsearch::cbsearch)
