#include "support/numbers/exact_sum.hpp"

#include <algorithm>
#include <bit>

namespace cbs {

void ExactSum::add(double term) {
  constexpr u64 kHidden = u64{1} << 52;
  const auto bits = std::bit_cast<u64>(term);
  const u64 exponent = bits >> 52 & 0x7ff;
  const u64 place = std::max<u64>(exponent, 1) - 1;
  u128 rest = u128{bits % kHidden + (exponent > 0 ? kHidden : 0)} << (place % 32);
  for (size_t i = place / 32; rest != 0; ++i, rest >>= 32) {
    const std::int64_t digit = static_cast<u32>(rest);
    digits_[i] += term < 0 ? -digit : digit;
  }
}

void ExactSum::add(const ExactSum& other) {
  for (size_t i = 0; i < digits_.size(); ++i) digits_[i] += other.digits_[i];
}

Rational ExactSum::value() const {
  const auto lowest = static_cast<size_t>(std::ranges::find_if(digits_, [](std::int64_t digit) { return digit != 0; }) -
                                          digits_.begin());
  Integer whole;
  for (size_t i = digits_.size(); i > lowest; --i) whole = whole * (std::int64_t{1} << 32) + digits_[i - 1];
  return dyadic(whole, 32 * static_cast<int>(lowest) - 1074);
}

void ExactSum::add_across(Peers& peers, std::span<ExactSum> sums) {
  if (peers.size() == 1) return;
  std::vector<std::int64_t> all;
  for (const ExactSum& sum : sums) all.insert(all.end(), sum.digits_.begin(), sum.digits_.end());
  peers.add(all);
  for (size_t s = 0; s < sums.size(); ++s)
    std::copy_n(all.data() + s * sums[s].digits_.size(), sums[s].digits_.size(), sums[s].digits_.begin());
}

}  // namespace cbs
