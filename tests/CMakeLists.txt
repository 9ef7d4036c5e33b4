find_package(Catch2 CONFIG REQUIRED)
# The system's own comes first, since that is the one that distributions install SciPy for.
find_program(CBSEARCH_PYTHON python3 HINTS /usr/bin REQUIRED)

set(folders sequences criteria search results jobs api)
list(TRANSFORM folders APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})
add_executable(cbsearch_tests ${sources})
cbsearch_configure(cbsearch_tests)
target_link_libraries(cbsearch_tests PRIVATE cbsearch_jobs cbsearch Catch2::Catch2WithMain)
target_compile_definitions(cbsearch_tests PRIVATE CBSEARCH_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
target_compile_options(cbsearch_tests PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(cbsearch_bench bench/bench.cpp)
cbsearch_configure(cbsearch_bench)
target_link_libraries(cbsearch_bench PRIVATE cbsearch_search)

# Tests labelled `quick` run under the sanitizers too. A case tagged [large] is too slow there.
foreach(folder IN LISTS folders)
  add_test(NAME ${folder} COMMAND cbsearch_tests "[${folder}]~[large]" --warn NoAssertions)
  set_tests_properties(${folder} PROPERTIES LABELS quick)
endforeach()
add_test(NAME large COMMAND cbsearch_tests "[large]" --warn NoAssertions)

file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE "test_" "cli." name ${name})
  if(name STREQUAL "cli.mpi" AND NOT CBSEARCH_MPI)
    continue()
  endif()
  add_test(NAME ${name} COMMAND ${CBSEARCH_PYTHON} -B ${script})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT
    "CBSEARCH=$<TARGET_FILE:cbsearch_cli>;CBSEARCH_HAS_MPI=$<BOOL:${CBSEARCH_MPI}>")
endforeach()
set_tests_properties(cli.commands PROPERTIES LABELS quick)
