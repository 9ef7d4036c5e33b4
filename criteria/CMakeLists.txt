cbsearch_folder(criteria cbsearch_sequences ${FFTW_THREADS_LIBRARY} ${FFTW_LIBRARY})
target_include_directories(cbsearch_criteria SYSTEM PUBLIC ${FFTW_INCLUDE_DIR})
set_source_files_properties(gain/walsh_simd.cpp PROPERTIES COMPILE_DEFINITIONS HWY_WANT_AVX3_DL)
