#include "support/weight_sequence.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numeric>

#include "support/input_error.hpp"
#include "support/text.hpp"

namespace cbs {
namespace {

/// Bounds the recursion below.
constexpr size_t kLongestFormula = 200;

class FormulaReader {
 public:
  FormulaReader(std::string_view text, std::string_view flag, u64 argument)
      : whole_(text), rest_(text), flag_(flag), argument_(static_cast<long double>(argument)) {}

  long double value() {
    if (whole_.size() > kLongestFormula) fail();
    const long double result = sum();
    if (!rest_.empty()) fail();
    return result;
  }

 private:
  [[noreturn]] void fail() const {
    refuse("{}: cannot read {}; give a number, a list such as 1,0.1,0.01, a formula such as 1/j^2, or @FILE", flag_,
           quote(whole_));
  }

  bool accept(char symbol) {
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  long double sum() {
    long double result = product();
    while (accept('+') || rest_.starts_with('-')) result += product();  // a minus is left for the term's sign
    return result;
  }

  long double product() {
    for (long double result = signed_power();;) {
      if (accept('*')) {
        result *= signed_power();
      } else if (accept('/')) {
        result /= signed_power();
      } else {
        return result;
      }
    }
  }

  long double signed_power() {
    if (accept('-')) return -signed_power();
    long double base = atom();
    if (accept('!')) base = std::tgamma(base + 1);
    return accept('^') ? std::pow(base, signed_power()) : base;
  }

  long double atom() {
    if (accept('j') || accept('l') || accept('n')) return argument_;
    if (accept('(')) {
      const long double inner = sum();
      if (!accept(')')) fail();
      return inner;
    }
    double number = 0;
    const auto result = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (result.ec != std::errc()) fail();
    rest_.remove_prefix(static_cast<size_t>(result.ptr - rest_.data()));
    return number;
  }

  std::string_view whole_;
  std::string_view rest_;
  std::string_view flag_;
  long double argument_;
};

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
    FormulaReader(formula_, flag_, 1).value();
    return;
  }
  for (const std::string_view item : items) {
    list_.push_back(static_cast<double>(FormulaReader(item, flag_, 1).value()));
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
    weights.push_back(is_formula() ? FormulaReader(formula_, flag_, argument).value()
                                   : list_[std::min(weights.size(), list_.size() - 1)]);
    require_weight(weights.back(), flag_, weights.size());
  }
  return weights;
}

}  // namespace cbs
