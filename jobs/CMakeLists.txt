cbsearch_folder(jobs cbsearch_results tomlplusplus::tomlplusplus)
target_compile_definitions(cbsearch_jobs PUBLIC CBSEARCH_VERSION="${PROJECT_VERSION}")

# Nothing here is hot.
target_compile_options(cbsearch_jobs PRIVATE $<$<CONFIG:Release>:-O1>)

if(CBSEARCH_MPI)
  target_link_libraries(cbsearch_jobs PRIVATE MPI::MPI_CXX)
  target_compile_definitions(cbsearch_jobs PRIVATE CBSEARCH_WITH_MPI)
endif()
