// Text with @KEY@ gaps, for source code and the report.
#pragma once

#include <string>

#include "results/embedded.hpp"
#include "support/text/input_error.hpp"
#include "support/text/settings.hpp"

namespace cbs {

inline std::string_view template_text(std::string_view name) {
  return find_named(text_templates(), name, "template").text;
}

/// Replaces each @KEY@ in one pass, so that a value is never taken for a key.
inline std::string fill_template(std::string_view name, const Settings& values) {
  std::string_view rest = template_text(name);
  std::string text;
  for (size_t open = rest.find('@'); open != std::string_view::npos; open = rest.find('@')) {
    const size_t close = rest.find('@', open + 1);
    text += rest.substr(0, open);
    text += values.find(rest.substr(open + 1, close - open - 1)).value();
    rest.remove_prefix(close + 1);
  }
  return text += rest;
}

}  // namespace cbs
