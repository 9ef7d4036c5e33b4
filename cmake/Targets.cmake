# The settings that every target shares.
function(cbsearch_configure target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_features(${target} PRIVATE cxx_std_20)
  # Fusing a*b+c where the processor can would make results depend on the instruction set.
  target_compile_options(${target} PRIVATE -ffp-contract=off -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion
                                           $<$<BOOL:${CBSEARCH_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)  # GCC bug 105329: false reports in std::string
  endif()
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS ON  # for 128-bit integers in the standard library
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON
    POSITION_INDEPENDENT_CODE ON
    UNITY_BUILD ${CBSEARCH_UNITY}
    UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# Makes the library cbsearch_NAME of all sources in this folder and below; the other arguments are what it links.
function(cbsearch_folder name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(cbsearch_${name} STATIC ${sources})
  cbsearch_configure(cbsearch_${name})
  target_link_libraries(cbsearch_${name} PUBLIC ${ARGN})
  # A kernel includes itself once per instruction set, so it must be a unit of its own.
  list(FILTER sources INCLUDE REGEX "_kernel\\.cpp$")
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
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
