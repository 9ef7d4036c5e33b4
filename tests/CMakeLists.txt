find_package(Catch2 CONFIG REQUIRED)

set(folders support sequences criteria integration search results jobs api)
list(TRANSFORM folders APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})
add_executable(cbsearch_tests ${sources})
cbsearch_configure(cbsearch_tests)
target_link_libraries(cbsearch_tests PRIVATE cbsearch_jobs cbsearch Catch2::Catch2WithMain)
target_compile_definitions(cbsearch_tests PRIVATE CBSEARCH_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
target_compile_options(cbsearch_tests PRIVATE $<$<CONFIG:Release>:-Og>)

add_executable(cbsearch_plain_kernel bench/plain_kernel.cpp)
cbsearch_configure(cbsearch_plain_kernel)
target_link_libraries(cbsearch_plain_kernel PRIVATE cbsearch_search)
# The yardstick gets every help that a compiler can give. It is never installed.
target_compile_options(cbsearch_plain_kernel PRIVATE $<$<STREQUAL:${CMAKE_SYSTEM_PROCESSOR},x86_64>:-march=native>)
set_target_properties(cbsearch_plain_kernel PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)

foreach(name sobol_figures scaling)
  add_executable(cbsearch_${name} bench/${name}.cpp)
  cbsearch_configure(cbsearch_${name})
  target_link_libraries(cbsearch_${name} PRIVATE cbsearch_results)
  target_compile_options(cbsearch_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

# Always compiled, so that it keeps up with the readers; linked only where libFuzzer's hooks are compiled in.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(cbsearch_fuzz fuzz/read_source.cpp)
  target_link_options(cbsearch_fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(cbsearch_fuzz OBJECT fuzz/read_source.cpp)
endif()
cbsearch_configure(cbsearch_fuzz)
target_link_libraries(cbsearch_fuzz PRIVATE cbsearch_results)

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
  if((name STREQUAL "cli.mpi" AND NOT CBSEARCH_MPI) OR (name MATCHES "cli.(python|drop_in|doubts|design|rotation|docs)" AND NOT TARGET cbsearch_python))
    continue()
  endif()
  add_test(NAME ${name} COMMAND ${CBSEARCH_PYTHON} -B -E ${script})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT
    "CBSEARCH=$<TARGET_FILE:cbsearch_cli>;CBSEARCH_HAS_MPI=$<BOOL:${CBSEARCH_MPI}>")
endforeach()
set_tests_properties(cli.commands cli.inputs cli.advice PROPERTIES LABELS quick)
