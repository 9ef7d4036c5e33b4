// Walsh coefficients by XOR and popcount. Function a of a coordinate is the parity of the leading bits that a selects
// (bit 0 of a is the first), held as one bit per point. A coefficient is n - 2 * (the points where two functions
// differ). Vector lanes run over functions, not points, so no sum crosses lanes, and each size is a stop on the way.
#pragma once

#include <span>
#include <vector>

#include "support/machine/aligned.hpp"

namespace cbs {

inline constexpr size_t kWalshLanes = kVectorBytes / sizeof(u32);
/// Past this many bits of the candidate, histograms are cheaper.
inline constexpr size_t kMostWalshBits = 6;

/// Points 32 to a word. A word that a size cuts through appears twice, masked, so that sizes end on whole words.
struct WordLayout {
  explicit WordLayout(std::vector<u64> point_counts);

  std::vector<u64> sizes;
  std::vector<size_t> ends;
  std::vector<u32> source;
  std::vector<u32> mask;

  size_t words() const { return source.size(); }
};

/// Functions 1 to 2^bits - 1 of a column of leading bits, one after another.
void walsh_functions(const u32* column, size_t bits, const WordLayout& layout, Aligned<u32>& out);

/// `group` holds kWalshLanes functions, interleaved word by word. With F = 2^bits - 1 `functions`, sets
/// differences[(size * F + f) * kWalshLanes + lane].
void walsh_differences(const u32* group, const u32* functions, size_t bits, const WordLayout& layout, u32* differences);

/// The sum of weights[size * F + f] * lane_weights[lane] * coefficient^2.
double weighted_energy(const u32* differences, std::span<const double> weights, const double* lane_weights,
                       std::span<const u64> sizes);

}  // namespace cbs
