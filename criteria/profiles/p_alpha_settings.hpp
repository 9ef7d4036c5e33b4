// The criterion `p-alpha`: the squared worst-case error of a lattice rule in a weighted Korobov space,
//
//   P = sum over non-empty u of gamma_u (1/n) sum_k prod_{j in u} w({k z_j / n}),
//   w(x) = -(-4 pi^2)^(alpha/2) B_alpha(x) / alpha!,   gamma_u = Gamma_|u| prod_{j in u} gamma_j.
//
// A base-2 net has the digital kernel in place of w. If it interlaces K components, then coordinate j has the factor
//
//   f_j = c (prod over its components of (1 + delta w) - 1).
//
// A coordinate's value is P of the coordinates up to it.
#pragma once

#include <vector>

#include "criteria/profiles/levels.hpp"
#include "criteria/profiles/weight_sum.hpp"
#include "sequences/point_set.hpp"
#include "support/numbers/exact.hpp"

namespace cbs {

/// w(x) = 1 - (2 - R) R^k for an x whose first k digits are 0, and w(0) = 1. With R = 2^(1 - alpha), and over 1 - R, it
/// is the kernel of the digital P_alpha. Dick and Pillichshammer (2005).
struct DigitalKernel {
  Levels levels;
  /// If so, it is not divided by 1 - R, and the merit is the criterion `variance`.
  bool is_variance = false;
  size_t interlacing = 1;
  /// delta and c.
  double component_weight = 1;
  double coordinate_weight = 1;
  /// Of the polynomial lattice that is searched for.
  u64 polynomial = 0;

  /// By the number of significant bits of x, as a whole number of so many digits.
  std::vector<Wide> by_width(size_t digits) const;
  /// f_j at the origin, which no other point passes.
  double largest_factor() const;
};

/// In place of w, for a lattice under a shift and the tent map: the sum over k > 0 of share(k) cos(2 pi k x), where
/// share(k) is the part of a function's variance in cos(pi k x). The merit is then a variance.
struct TentKernel {
  /// The part of the shares that falls like k^-2. The rest falls like k^-4.
  double rough = 1;
  /// Those of even k, which are symmetric about 1/2, are multiplied by this.
  double even = 1;

  bool operator==(const TentKernel&) const = default;
};

struct PAlphaSettings : WeightSum {
  std::vector<u64> sizes;
  /// No merit is much below n^-alpha.
  size_t alpha = 2;

  /// Several sizes give the largest normalized merit, rather than the sum of the merits.
  bool normalized = false;
  std::optional<DigitalKernel> digital = std::nullopt;
  /// As in a profile of `variance`.
  double fade = 1;
  size_t window = kAll;
  std::optional<TentKernel> tent = std::nullopt;

  u64 modulus() const { return sizes.back(); }
  size_t interlacing() const { return digital ? digital->interlacing : 1; }
  /// Whether each generator only multiplies the terms of the merit by 1 + gamma_j w.
  bool is_product() const {
    return is_one_kind() && orders.empty() && interlacing() == 1 && fade == 1 && window == kAll;
  }
  /// Whether it is a lattice's P_alpha under one kind of weights, for which there are quicker ways.
  bool is_plain_lattice() const { return !digital && !tent && is_one_kind(); }

  Rational combine(const Rational& so_far, const Rational& next) const {
    return normalized ? std::max(so_far, next) : so_far + next;
  }
};

/// Refuses any coordinate but that of a lattice whose first points make a lattice of this size.
u64 lattice_generator(const Coordinate& coordinate, u64 size);

/// Those of the coordinates below `end`, of either kind of lattice: one for each component that has been chosen.
std::vector<u64> leading_generators(const PointSet& points, size_t end, u64 size);

/// Whether a size takes only part of a lattice in natural order, which is no lattice.
bool cuts_natural_order(const PointSet& points, const PAlphaSettings& settings);

/// Refuses an alpha, or weights, that cannot be served.
void require_p_alpha(const PAlphaSettings& settings);

/// A sum keeps this many bits after cancellation, enough for the 12 digits printed.
inline constexpr int kKeptBits = 44;
/// The bits of a 106-bit sum that are above its rounding errors.
inline constexpr int kFinestGrid = 98;

/// The merit of one coordinate is of the order n^-alpha, and more coordinates only add to it.
int most_cancelled_bits(const PAlphaSettings& settings);

/// Whether the first coordinates' merits are too small for 106 bits.
bool starts_wide(const PAlphaSettings& settings);

}  // namespace cbs
