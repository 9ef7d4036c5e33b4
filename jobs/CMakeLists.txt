cbsearch_folder(jobs cbsearch_results tomlplusplus::tomlplusplus)
target_compile_definitions(cbsearch_jobs PUBLIC CBSEARCH_VERSION="${PROJECT_VERSION}")

cbsearch_cold(cbsearch_jobs)

if(CBSEARCH_MPI)
  target_link_libraries(cbsearch_jobs PRIVATE MPI::MPI_CXX)
  target_compile_definitions(cbsearch_jobs PRIVATE CBSEARCH_WITH_MPI)
endif()
