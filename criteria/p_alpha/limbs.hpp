// Sums of products to more bits than a transform in doubles has. The leading bits of q and w are cut into limbs so
// short that their correlations round to exact integers. Level t has the products of limbs a and t - a. The last level
// takes in all that is left, and alone is not exact. From the top down, the leading levels of a small sum cancel
// exactly, so doubles are enough to collect it.
#pragma once

#include <bit>
#include <cmath>

#include "criteria/p_alpha/merit_state.hpp"

namespace cbs {

class Limbs {
 public:
  /// For sums of so many terms, good to `bits` below that many times max|q|, from transforms that are good to
  /// `transform_bits`.
  Limbs(u64 length, int bits, int transform_bits) {
    constexpr size_t kMostLimbs = 256;  // more than any search that is accepted needs
    const int room = transform_bits - static_cast<int>(std::bit_width(length - 1));
    const auto bits_of = [&](size_t limbs) { return (room - static_cast<int>(std::bit_width(limbs))) / 2; };
    while (static_cast<int>(count_) * bits_of(count_) < bits - (transform_bits - 4) && count_ < kMostLimbs) ++count_;
    bits_ = bits_of(count_);
  }

  /// The exact levels. One more follows them.
  size_t count() const { return count_; }

  void scale_to(const MeritState& state) {
    double largest = std::numeric_limits<double>::min();
    for (const Block& block : state.blocks()) largest = std::max(largest, state.largest_q(block));
    exponent_of_q_ = std::max(std::ilogb(largest) + 2, -600);  // so that no scale overflows
  }

  /// The two factors of term a of a level, and the unit of its sums.
  Limb of_q(size_t a) const { return limb(exponent_of_q_, a, a < count_); }
  Limb of_w(size_t level, size_t a) const { return limb(kExponentOfW, level - a, level < count_); }
  double unit(size_t level) const {
    return std::ldexp(1.0, exponent_of_q_ + kExponentOfW - bits_ * static_cast<int>(level + 2));
  }

 private:
  /// |w| is below half of 2 to this power.
  static constexpr int kExponentOfW = 3;

  Limb limb(int exponent, size_t index, bool rounded) const {
    return {std::ldexp(1.0, static_cast<int>(index) * bits_ - exponent), std::ldexp(1.0, bits_), rounded};
  }

  size_t count_ = 1;
  int bits_;
  int exponent_of_q_ = 0;
};

}  // namespace cbs
