// Sequences of weights, from lists and formulas.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

/// Weights as users type them: a list (`1,0.1,0.01`), a constant, or a formula (`1/j^2`, `0.9^j`, `l!`).
class WeightSequence {
 public:
  WeightSequence(std::string_view text, std::string_view flag);

  /// The same weights without commas, which a spreadsheet would take apart.
  std::string text() const;
  bool is_formula() const { return list_.empty(); }
  size_t listed() const { return list_.size(); }

  /// The weights of 1, ..., count. Long doubles hold l! up to l = 1754.
  std::vector<long double> first(size_t count) const;
  /// A formula is taken at the arguments; a list must have an entry for each.
  std::vector<long double> at(const std::vector<u64>& arguments) const;

 private:
  std::string flag_;
  std::string formula_;
  std::vector<double> list_;
};

/// A coordinate of weight 0 is not searched at all.
std::optional<std::string> zero_weight_warning(std::span<const double> weights, std::string_view flag);

}  // namespace cbs
