// The loops over points of the criterion `shift-variance`. Each element's operations, and the order of each sum, are
// the same with every instruction set.
#pragma once

#include <span>

#include "criteria/profiles/smoothness.hpp"

namespace cbs {

/// An array of doubles or, with `low`, of 106-bit numbers. Without `high` it is all zeros.
struct Planes {
  double* high = nullptr;
  double* low = nullptr;

  Planes from(size_t first) const {
    return {high == nullptr ? nullptr : high + first, low == nullptr ? nullptr : low + first};
  }
};

/// The most points of one call, for all but the last two.
inline constexpr size_t kSegmentPoints = 1024;

/// phi at points whose digits are these words.
void kernel_values(const SmoothnessTables& tables, std::span<const u64> words, Planes out);

// A product is held less 1, so that one near 1 keeps its digits. The products of a call are of one precision.

/// out = in times (1 + gamma phi).
void multiply_in(Planes in, double gamma, Planes phi, Planes out, size_t count);
/// The sum of a times b, for a count that is a power of 2.
DoubleDouble sum_of_products(Planes a, Planes b, bool precise, size_t count);
/// out += weight (1 + a times b), where `out` may be the more precise.
void add_products(double weight, Planes a, Planes b, bool precise, Planes out, size_t count);

/// sums[i] = sums[i] + upper[i], and the same with a minus, rounded, in `differences`.
void fold_halves(Planes sums, Planes upper, double* differences, size_t count);

/// out += weights times the slope of phi in digit a, at words whose digits from a on are 0.
void add_slopes(const SmoothnessTables& tables, size_t a, std::span<const u64> words, const double* weights,
                double* out);

/// The whole Walsh-Hadamard transform of `size` values.
void transform_run(double* values, size_t size);
/// Its stages of `stride` and 2 stride, or only the first, for `count` values and their partners.
void transform_across(double* values, size_t stride, bool two_stages, size_t count);

}  // namespace cbs
