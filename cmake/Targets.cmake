find_program(CBSEARCH_CCACHE ccache)
if(CBSEARCH_CCACHE AND PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  # Without this setting, ccache passes over every unit that has a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros ${CBSEARCH_CCACHE})
endif()

# The settings that every target shares.
function(cbsearch_configure target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_features(${target} PRIVATE cxx_std_20)
  # Fusing a*b+c where the processor can would make results depend on the instruction set.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fopenmp-simd -fPIC -Wall -Wextra -Wshadow -Wconversion
                                           -Wno-sign-conversion $<$<BOOL:${CBSEARCH_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)  # GCC bug 105329: false reports in std::string
  elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    target_compile_options(${target} PRIVATE -Wno-pass-failed)  # not every instruction set can follow a hint to vectorize
  endif()
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS ON  # for 128-bit integers in the standard library
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON
    UNITY_BUILD ON
    UNITY_BUILD_BATCH_SIZE 0)
  if(NOT CBSEARCH_UNITY)
    cbsearch_group_by_folder(${target})
  endif()
  if(TARGET cbsearch_precompiled AND NOT target STREQUAL "cbsearch_precompiled")
    target_precompile_headers(${target} REUSE_FROM cbsearch_precompiled)
    # A header that does not fit a target's flags is simply read as text.
    target_compile_options(${target} PRIVATE -Wno-error=invalid-pch)
  endif()
endfunction()

# One unit for each subfolder, so that an edit recompiles little.
function(cbsearch_group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder ${source} ABSOLUTE)
    get_filename_component(folder ${folder} DIRECTORY)
    get_filename_component(folder ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_library(cbsearch_precompiled OBJECT ${PROJECT_SOURCE_DIR}/cmake/precompiled.cpp)
  cbsearch_configure(cbsearch_precompiled)
  target_link_libraries(cbsearch_precompiled PRIVATE fmt::fmt Threads::Threads)
  target_precompile_headers(cbsearch_precompiled PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp)
  # The loops that matter are in the files named _simd, or need only the vectorizer. All else of -O3 costs time in the compiler.
  set(CBSEARCH_LOOP_FLAGS -O2 -ftree-vectorize -fvect-cost-model=dynamic)
  set(CBSEARCH_COLD_FLAGS -Og)
else()
  set(CBSEARCH_LOOP_FLAGS -O2)
  set(CBSEARCH_COLD_FLAGS -O1)
endif()

# For a target in which nothing is hot: optimizing it would take longer than it ever runs.
function(cbsearch_cold target)
  target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:${CBSEARCH_COLD_FLAGS}>")
endfunction()

# Makes the library cbsearch_NAME of all sources in this folder and below; the other arguments are what it links.
function(cbsearch_folder name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(cbsearch_${name} STATIC ${sources})
  cbsearch_configure(cbsearch_${name})
  target_link_libraries(cbsearch_${name} PUBLIC ${ARGN})
  target_compile_options(cbsearch_${name} PRIVATE "$<$<CONFIG:Release>:${CBSEARCH_LOOP_FLAGS}>")
  # Such a file includes itself once per instruction set, so it must be a unit of its own.
  list(FILTER sources INCLUDE REGEX "_simd\\.cpp$")
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
  if(NOT CMAKE_BUILD_TYPE STREQUAL "Release")
    # After a precompiled header, GCC 12 takes the optimized forms of the intrinsics even where it does not optimize.
    set_source_files_properties(${sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  endif()
endfunction()

# Compiles files into a target, as the function `std::span<const EmbeddedFile> FUNCTION()` of results/embedded.hpp.
function(cbsearch_embed target function)
  set(entries "")
  foreach(path IN LISTS ARGN)
    get_filename_component(name ${path} NAME)
    file(READ ${path} text)
    string(APPEND entries "      {\"${name}\", R\"embedded(${text})embedded\"sv},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.cpp.in ${source} @ONLY)
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
