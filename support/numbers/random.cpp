#include "support/numbers/random.hpp"

#include <bit>

namespace cbs {

u64 RandomKey::permute(u64 x, u64 size) const {
  // 16! < 2^45, so one word holds every choice of a Fisher-Yates shuffle, through which x is followed.
  if (size <= 16) {
    u64 choices = bits_;
    for (u64 last = 1; last < size; ++last) {
      const u128 scaled = u128{choices} * (last + 1);
      const auto partner = static_cast<u64>(scaled >> 64);
      choices = static_cast<u64>(scaled);
      if (x == last) {
        x = partner;
      } else if (x == partner) {
        x = last;
      }
    }
    return x;
  }
  // A Feistel network, repeated until it lands in range. The closing rotation makes each image exactly uniform.
  constexpr u64 kRounds = 8;
  const u64 half = (static_cast<u64>(std::bit_width(size - 1)) + 1) / 2;
  const u64 mask = (u64{1} << half) - 1;
  do {
    for (u64 round = 1; round <= kRounds; ++round) {
      const u64 right = x & mask;
      x = right << half | (((x >> half) ^ mix(bits_ + (right * kRounds + round) * kGolden)) & mask);
    }
  } while (x >= size);
  x += below(size);
  return x >= size ? x - size : x;
}

}  // namespace cbs
