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

# Only this file has OpenMP's directives, and the precompiled header is made without them.
separate_arguments(openmp_flags NATIVE_COMMAND "${OpenMP_CXX_FLAGS}")
set_source_files_properties(machine/parallel.cpp PROPERTIES COMPILE_OPTIONS "${openmp_flags}" SKIP_UNITY_BUILD_INCLUSION ON
                                                            SKIP_PRECOMPILE_HEADERS ON)
target_include_directories(cbsearch_support SYSTEM PRIVATE ${OpenMP_CXX_INCLUDE_DIRS})
target_link_libraries(cbsearch_support PUBLIC ${OpenMP_CXX_LIBRARIES})
