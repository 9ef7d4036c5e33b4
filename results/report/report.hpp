// What `report` prints.
#pragma once

#include "results/read/readers.hpp"

namespace cbs {

struct ReportOptions {
  /// The flags of `evaluate`. The first source completes them, so that all are measured alike.
  Settings settings;
  std::string function = "g";
  u64 replicates = 16;
  size_t threads = 1;
  /// For the page's foot.
  std::string version = {};
  std::string command = {};
};

/// One HTML page that needs no network.
std::string make_report(const std::vector<Loaded>& sources, const ReportOptions& options, const Warn& warn);

}  // namespace cbs
