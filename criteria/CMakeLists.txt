cbsearch_folder(criteria cbsearch_sequences OpenMP::OpenMP_CXX hwy::hwy ${FFTW_LIBRARY})
target_include_directories(cbsearch_criteria SYSTEM PUBLIC ${FFTW_INCLUDE_DIR})

# AVX-512 with popcount is a target that Highway 1.0 builds only on request.
target_compile_definitions(cbsearch_criteria PRIVATE HWY_WANT_AVX3_DL HWY_COMPILE_ALL_ATTAINABLE)

# A kernel includes itself once per instruction set, so it must be a unit of its own.
file(GLOB kernels CONFIGURE_DEPENDS kernels/*.cpp)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
