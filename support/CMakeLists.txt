cbsearch_folder(support fmt::fmt Boost::headers Threads::Threads hwy::hwy)

target_compile_definitions(cbsearch_support PUBLIC HWY_COMPILE_ALL_ATTAINABLE)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  # The kernels keep vectors in arrays, which those of SVE, having no size, do not allow. NEON serves instead.
  target_compile_definitions(cbsearch_support PUBLIC "HWY_DISABLED_TARGETS=(HWY_SVE+HWY_SVE2+HWY_SVE_256+HWY_SVE2_128)")
else()
  # Processors have had SSE4 since 2008, and each target is a further compilation of every kernel.
  target_compile_definitions(cbsearch_support PUBLIC HWY_DISABLED_TARGETS=HWY_SSSE3)
endif()
# AVX-512 with popcount is a target that Highway 1.0 builds only on request. A kernel that counts bits asks for it too.
target_compile_definitions(cbsearch_support PRIVATE HWY_WANT_AVX3_DL)
