// Randomness as a pure function of a key. Nothing is drawn in sequence, so a seeded result does not depend on the
// number of points, dimensions, threads or ranks, nor on the standard library.
#pragma once

#include "support/numbers/integers.hpp"

namespace cbs {

class RandomKey {
 public:
  explicit constexpr RandomKey(u64 seed) : bits_(mix(seed + kGolden)) {}

  /// An independent key for each label.
  constexpr RandomKey operator[](u64 label) const { return RandomKey(bits_ ^ mix(label * kGolden + 1)); }

  constexpr u64 bits() const { return bits_; }
  /// Uniform on [0, bound), for bound <= 2^64. A second word keeps it so for bounds near 2^64.
  constexpr u64 below(u128 bound) const {
    const u128 high = bits_ * bound;
    return static_cast<u64>((high + ((mix(bits_) * bound) >> 64)) >> 64);
  }
  /// Uniform on (0, 1).
  constexpr double unit() const { return (static_cast<double>(bits_ >> 12) + 0.5) * 0x1p-52; }

  /// The image of x under a random permutation of [0, size), without storing it.
  u64 permute(u64 x, u64 size) const;

 private:
  static constexpr u64 kGolden = 0x9e3779b97f4a7c15;

  /// The SplitMix64 finalizer of Steele, Lea and Flood (2014).
  static constexpr u64 mix(u64 x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
  }

  u64 bits_;
};

}  // namespace cbs
