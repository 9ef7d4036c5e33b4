// The kernel phi of a class of functions of one coordinate: the sum over masks k of digits of share(k) wal_k(x), where
// share(k) is the part of a function's variance in that Walsh coefficient. With s_a = 1 or -1 for digit a of x:
//
//   analytic  prod_a (1 + c 4^-a s_a) - 1, over its value at 0. The curvature is c.
//   smooth    3 sum_a 4^-a s_a rho_a. The slope has the share c of its square in its mean, and the rest is spread
//             over the Haar levels with R = 1/4. rho_a is 1 if the digits before a are all 0, and else
//             1 - (1 - c) (2 - R) R^z, for z leading zeros.
//   kinked    the same with R = 1/2, for a slope that jumps.
//   normal    the dyadic autocorrelation of exp(c z) for a normal z, or of z itself if c = 0, on 2^16 cells.
#pragma once

#include <string_view>
#include <vector>

#include "support/numbers/double_double.hpp"
#include "support/numbers/integers.hpp"

namespace cbs {

struct Smoothness {
  enum class Kind { analytic, smooth, kinked, normal };

  Kind kind = Kind::smooth;
  double c = 0;
  /// The function is one of that kind after the tent map, and so symmetric about 1/2.
  bool symmetric = false;

  /// The R of a slope.
  double decay() const { return kind == Kind::smooth ? 0.25 : 0.5; }
  auto operator<=>(const Smoothness&) const = default;  // NOLINT(*-use-nullptr): it takes the 0 of <=> for one
};

/// The digits of 1 - |2 x - 1|.
constexpr u64 tent_word(u64 word) { return word << 1 ^ (0 - (word >> 63)); }

/// From `KIND=C`.
Smoothness parse_smoothness(std::string_view text);

inline constexpr size_t kNormalDigits = 16;

/// The function whose autocorrelation is the normal kernel, at the middle of each cell.
std::vector<double> normal_samples(double c);

/// What the loops over points look up. A word of 64 digits is cut into pieces, from its first digit.
struct SmoothnessTables {
  static constexpr size_t kPieceBits = 11;
  static constexpr size_t kPieces = 6;
  /// Doubles cannot tell the digits of later pieces.
  static constexpr size_t kRoughPieces = 3;

  explicit SmoothnessTables(Smoothness own);

  static constexpr size_t place(u64 word, size_t piece) {
    return piece << kPieceBits | word << (piece * kPieceBits) >> (64 - kPieceBits);
  }

  Smoothness smoothness;
  /// By place: its digits' part of the product, or of the sum of 3 4^-a s_a. For `normal`, phi by cell.
  std::vector<double> high;
  std::vector<double> low;
  /// By leading zeros. phi is scale times the product or sum, plus offset.
  std::vector<DoubleDouble> scale;
  std::vector<DoubleDouble> offset;
  /// phi is the sum of s_a times a slope that depends on the digits before a. For `normal` it is slopes[2^(a-1) + those
  /// digits]; otherwise it has the factor slopes[a].
  std::vector<double> slopes;
};

}  // namespace cbs
