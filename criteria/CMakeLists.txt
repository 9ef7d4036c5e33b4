cbsearch_folder(criteria cbsearch_sequences ${FFTW_THREADS_LIBRARY} ${FFTW_LIBRARY})
target_include_directories(cbsearch_criteria SYSTEM PUBLIC ${FFTW_INCLUDE_DIR})
