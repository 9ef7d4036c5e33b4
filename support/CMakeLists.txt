cbsearch_folder(support fmt::fmt Boost::headers Threads::Threads OpenMP::OpenMP_CXX hwy::hwy)

# AVX-512 with popcount is a target that Highway 1.0 builds only on request.
target_compile_definitions(cbsearch_support PUBLIC HWY_WANT_AVX3_DL HWY_COMPILE_ALL_ATTAINABLE)
# The kernels keep vectors in arrays, which those of SVE, having no size, do not allow. NEON serves instead.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  target_compile_definitions(cbsearch_support PUBLIC "HWY_DISABLED_TARGETS=(HWY_SVE+HWY_SVE2+HWY_SVE_256+HWY_SVE2_128)")
endif()
