#include "sequences/randomizations/matrix_scramble.hpp"

#include "sequences/digital.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

CoordinatePtr affine_scramble(const CoordinatePtr& source, u32 base, RandomKey key, const MatrixEntry& lower) {
  GeneratingMatrix left = square_matrix(base, [&](size_t r, size_t c) { return c <= r ? lower(r, c) : 0; });
  const u128 whole = power(base, left.rows);
  left.shift = key.below(whole);
  DigitMap map(std::move(left));
  // A digital coordinate stays one, and is then as quick to generate as before.
  const GeneratingMatrix* matrix = matrix_of(*source);
  if (matrix != nullptr && matrix->base == base) return digital_coordinate(map.after(*matrix));
  return mapped_coordinate(source, base, whole, std::move(map));
}

/// Draws entries of L; only over a prime does a non-zero diagonal make it invertible.
class EntryDraw {
 public:
  EntryDraw(u32 base, RandomKey key) : base_(base), key_(key) {
    if (!is_prime(base)) refuse("a matrix scramble needs a prime base, and {} is none; use --randomize nested", base);
  }
  u32 operator()(size_t label, bool non_zero) const {
    return static_cast<u32>(non_zero ? 1 + key_[label].below(base_ - 1) : key_[label].below(base_));
  }

 private:
  u32 base_;
  RandomKey key_;
};

}  // namespace

CoordinatePtr digital_shift(const CoordinatePtr& source, u32 base, RandomKey key) {
  // Engines are made by the thousand, so a base-2 net is spared the product with an identity matrix.
  if (const GeneratingMatrix* matrix = matrix_of(*source);
      base == 2 && matrix != nullptr && matrix->base == 2 && matrix->rows == 64)
    return digital_coordinate({2, 64, matrix->columns, matrix->shift ^ key.below(kTwoTo64), matrix->interlacing});
  return affine_scramble(source, base, key, [](size_t r, size_t c) { return r == c ? 1U : 0U; });
}

CoordinatePtr linear_scramble(const CoordinatePtr& source, u32 base, RandomKey key) {
  const EntryDraw draw(base, key);
  return affine_scramble(source, base, key, [&](size_t r, size_t c) { return draw(64 * r + c, r == c); });
}

CoordinatePtr interlaced_linear_scramble(const CoordinatePtr& source, u32 base, RandomKey key) {
  const GeneratingMatrix* matrix = matrix_of(*source);
  const size_t factor = matrix != nullptr ? matrix->interlacing : 1;
  if (factor > 1 && base != 2) refuse("interlaced digits are in base 2; leave out --scramble-base");
  const EntryDraw draw(base, key);
  return affine_scramble(source, base, key,
                         [&](size_t r, size_t c) { return (r - c) % factor == 0 ? draw(64 * r + c, r == c) : 0; });
}

CoordinatePtr unit_linear_scramble(const CoordinatePtr& source, u32 base, RandomKey key) {
  const EntryDraw draw(base, key);
  return affine_scramble(source, base, key, [&](size_t r, size_t c) { return r == c ? 1 : draw(64 * r + c, false); });
}

CoordinatePtr i_binomial_scramble(const CoordinatePtr& source, u32 base, RandomKey key) {
  const EntryDraw draw(base, key);
  return affine_scramble(source, base, key, [&](size_t r, size_t c) { return draw(r - c, r == c); });
}

CoordinatePtr striped_scramble(const CoordinatePtr& source, u32 base, RandomKey key) {
  const EntryDraw draw(base, key);
  return affine_scramble(source, base, key, [&](size_t /*row*/, size_t c) { return draw(c, true); });
}

}  // namespace cbs
