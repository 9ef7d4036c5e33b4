#include "support/text/weight_sequence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/text/formula.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

void require_weight(long double weight, std::string_view flag, u64 place) {
  if (weight < 0)
    refuse("{}: weights must not be negative, but number {} is {}", flag, place, static_cast<double>(weight));
  if (!std::isfinite(weight)) refuse("{}: weight number {} is not a finite number", flag, place);
}

}  // namespace

WeightSequence::WeightSequence(std::string_view text, std::string_view flag) : flag_(flag) {
  const std::vector<std::string_view> items = split(text);
  const bool all_numbers = std::ranges::all_of(items, [](std::string_view item) { return to_real(item).has_value(); });
  if (items.empty() || (!all_numbers && text.find(',') == std::string_view::npos)) {
    formula_ = join(items, "");
    formula_value(formula_, flag_, 1);
    return;
  }
  for (const std::string_view item : items) {
    list_.push_back(static_cast<double>(formula_value(item, flag_, 1)));
    require_weight(list_.back(), flag_, list_.size());
  }
}

std::string WeightSequence::text() const {
  if (is_formula()) return formula_;
  std::vector<std::string> items;
  for (const double weight : list_) items.push_back(fmt::format("{}", weight));
  return join(items, " ");
}

std::vector<long double> WeightSequence::first(size_t count) const {
  std::vector<u64> arguments(count);
  std::iota(arguments.begin(), arguments.end(), 1);
  return at(arguments);
}

std::vector<long double> WeightSequence::at(const std::vector<u64>& arguments) const {
  if (list_.size() > 1 && list_.size() < arguments.size()) {
    refuse("{} lists {} weights, but {} are needed; extend the list or give a formula", flag_, list_.size(),
           arguments.size());
  }
  std::vector<long double> weights;
  for (const u64 argument : arguments) {
    weights.push_back(is_formula() ? formula_value(formula_, flag_, argument)
                                   : list_[std::min(weights.size(), list_.size() - 1)]);
    require_weight(weights.back(), flag_, weights.size());
  }
  return weights;
}

std::optional<std::string> zero_weight_warning(std::span<const double> weights, std::string_view flag) {
  const auto zero = std::ranges::find(weights, 0.0);
  if (zero == weights.end()) return std::nullopt;
  return fmt::format("{} gives coordinate {} the weight 0, which leaves it unsearched{}", flag,
                     zero - weights.begin() + 1,
                     zero == weights.begin() ? "; if a file's header is 0, as pandas writes it, remove that line" : "");
}

}  // namespace cbs
