# All that is lacking is named at once, with its Debian package.
set(lacking "")
macro(cbsearch_need debian package)
  find_package(${package} ${ARGN} QUIET)
  if(NOT ${package}_FOUND)
    list(APPEND lacking ${debian})
  endif()
endmacro()

find_package(Threads REQUIRED)
cbsearch_need(libboost-dev Boost 1.74 CONFIG)
cbsearch_need(libcli11-dev CLI11 2.1 CONFIG)
cbsearch_need(libfmt-dev fmt 9 CONFIG)
cbsearch_need(libhwy-dev hwy 1.0 CONFIG)
cbsearch_need(nlohmann-json3-dev nlohmann_json 3.9 CONFIG)
cbsearch_need(libtomlplusplus-dev tomlplusplus 3 CONFIG)
cbsearch_need(zlib1g-dev ZLIB)

# FFTW's own build installs no CMake package that works.
find_path(FFTW_INCLUDE_DIR fftw3.h)
find_library(FFTW_LIBRARY fftw3)
find_library(FFTW_THREADS_LIBRARY fftw3_threads)
if(NOT (FFTW_INCLUDE_DIR AND FFTW_LIBRARY AND FFTW_THREADS_LIBRARY))
  list(APPEND lacking libfftw3-dev)
endif()

if(CBSEARCH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  cbsearch_need(libopenmpi-dev MPI COMPONENTS CXX)
endif()

if(lacking)
  list(JOIN lacking " " lacking)
  message(FATAL_ERROR "cbsearch lacks system libraries. On Debian or Ubuntu, run:\n"
                      "  sudo apt-get install ${lacking}\n"
                      "Elsewhere, install their like, and name any prefix of your own in CMAKE_PREFIX_PATH.")
endif()
