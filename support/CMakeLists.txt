cbsearch_folder(support fmt::fmt Boost::headers Threads::Threads OpenMP::OpenMP_CXX hwy::hwy)

# AVX-512 with popcount is a target that Highway 1.0 builds only on request.
target_compile_definitions(cbsearch_support PUBLIC HWY_WANT_AVX3_DL HWY_COMPILE_ALL_ATTAINABLE)
