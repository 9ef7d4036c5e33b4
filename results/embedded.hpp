// The files of results/tables and of the templates folders, which the build compiles in.
#pragma once

#include <span>
#include <string_view>

namespace cbs {

struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

std::span<const EmbeddedFile> published_tables();
std::span<const EmbeddedFile> text_templates();

}  // namespace cbs
