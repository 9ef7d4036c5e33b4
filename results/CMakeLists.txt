cbsearch_folder(results cbsearch_search cbsearch_integration nlohmann_json::nlohmann_json ZLIB::ZLIB)

cbsearch_cold(cbsearch_results)
# Only the loops over a file's fields are hot.
set_source_files_properties(read/fields.cpp read/document.cpp read/spreadsheet.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)

# Compiled in, so that the program and the library find them wherever they are copied.
file(GLOB tables CONFIGURE_DEPENDS tables/*.csv)
file(GLOB templates CONFIGURE_DEPENDS */templates/*)
if(SKBUILD)
  # The wheel's module and its command share one copy.
  add_library(cbsearch_tables SHARED)
  target_include_directories(cbsearch_tables PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_features(cbsearch_tables PRIVATE cxx_std_20)
  target_link_libraries(cbsearch_results PUBLIC cbsearch_tables)
  cbsearch_embed(cbsearch_tables published_tables ${tables})
else()
  cbsearch_embed(cbsearch_results published_tables ${tables})
endif()
cbsearch_embed(cbsearch_results text_templates ${templates})
