#include "support/machine/instruction_set.hpp"

#include <hwy/targets.h>

#include <algorithm>

#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

std::string name_of_target(std::int64_t target) {
  if (target == HWY_AVX3_DL) return "avx512-popcnt";
  if (target == HWY_AVX3) return "avx512";
  if (target == HWY_EMU128 || target == HWY_SCALAR) return "scalar";
  return lowercase(hwy::TargetName(target));
}

/// Read once, before any of them is disabled.
const std::vector<std::int64_t>& usable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const std::int64_t target : usable_targets()) names.push_back(name_of_target(target));
  return names;
}

std::string current_instruction_set() { return name_of_target(hwy::SupportedAndGeneratedTargets().front()); }

void use_instruction_set(std::string_view name) {
  const std::vector<std::string> names = instruction_sets();
  // No kernel is built for SSSE3 alone, and the scalar ones run wherever it does.
  if (same_name(name, "ssse3")) name = "scalar";
  const auto found = same_name(name, "auto") ? names.begin() : std::ranges::find(names, lowercase(name));
  if (found == names.end()) {
    refuse("the instruction set {} is not available here; choose from auto, {}", quote(name), join(names, ", "));
  }
  // Better targets have lower bits.
  hwy::DisableTargets(usable_targets()[static_cast<size_t>(found - names.begin())] - 1);
}

}  // namespace cbs
