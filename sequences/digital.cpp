#include "sequences/digital.hpp"

#include <algorithm>
#include <bit>

#include "sequences/words_simd.hpp"

namespace cbs {

Digits to_digits(u64 numerator, u32 base, size_t count) {
  Digits digits{};
  for (size_t r = count; r-- > 0; numerator /= base) digits[r] = static_cast<u32>(numerator % base);
  return digits;
}

u64 from_digits(const Digits& digits, u32 base, size_t count) {
  u64 numerator = 0;
  for (size_t r = 0; r < count; ++r) numerator = numerator * base + digits[r];
  return numerator;
}

GeneratingMatrix square_matrix(u32 base, const MatrixEntry& entry) {
  GeneratingMatrix matrix{base, full_precision(base), {}, 0};
  for (size_t c = 0; c < matrix.rows; ++c) {
    u64 column = 0;
    for (size_t r = 0; r < matrix.rows; ++r) column = column * base + entry(r, c);
    matrix.columns.push_back(column);
  }
  return matrix;
}

DigitMap::DigitMap(GeneratingMatrix left) : left_(std::move(left)) {
  if (left_.base == 2) return;
  for (const u64 column : left_.columns) {
    const Digits digits = to_digits(column, left_.base, left_.rows);
    entries_.insert(entries_.end(), digits.data(), digits.data() + left_.rows);
  }
}

u64 DigitMap::operator()(u64 numerator) const { return apply(numerator, left_.shift); }

u64 DigitMap::apply(u64 numerator, u64 shift) const {
  const size_t rows = left_.rows;
  if (left_.base == 2) {
    for (; numerator != 0; numerator &= numerator - 1) {
      shift ^= left_.columns[rows - 1 - static_cast<size_t>(std::countr_zero(numerator))];
    }
    return shift;
  }
  const Digits in = to_digits(numerator, left_.base, rows);
  Digits out = to_digits(shift, left_.base, rows);
  for (size_t r = 0; r < rows; ++r) {
    u64 sum = out[r];
    for (size_t c = 0; c < rows; ++c) sum += u64{entries_[c * rows + r]} * in[c];
    out[r] = static_cast<u32>(sum % left_.base);
  }
  return from_digits(out, left_.base, rows);
}

GeneratingMatrix DigitMap::after(const GeneratingMatrix& right) const {
  const auto widen = static_cast<u64>(power(left_.base, left_.rows - right.rows));
  GeneratingMatrix product{left_.base, left_.rows, {}, apply(right.shift * widen, left_.shift), right.interlacing};
  for (const u64 column : right.columns) product.columns.push_back(apply(column * widen, 0));
  return product;
}

DigitalCoordinate::DigitalCoordinate(GeneratingMatrix matrix)
    : Coordinate(matrix.base, power(matrix.base, matrix.rows)), matrix_(std::move(matrix)) {
  if (base() == 2) return;
  for (size_t r = matrix_.rows; r-- > 0;) place_values_.push_back(static_cast<u64>(power(base(), r)));
  Digits sum{};
  for (const u64 column : matrix_.columns) {
    const Digits digits = to_digits(column, base(), matrix_.rows);
    size_t length = 0;
    for (size_t r = 0; r < matrix_.rows; ++r) {
      sum[r] = (sum[r] + digits[r]) % base();
      if (sum[r] != 0) length = r + 1;
    }
    steps_.emplace_back(sum.data(), sum.data() + length);
  }
  if (steps_.empty() || steps_.front().size() <= 2) return;
  for (size_t c = 0; c <= matrix_.columns.size(); ++c) {
    const Digits digits = to_digits(c == 0 ? matrix_.shift : matrix_.columns[c - 1], base(), matrix_.rows);
    dense_digits_.insert(dense_digits_.end(), digits.data(), digits.data() + matrix_.rows);
  }
}

void DigitalCoordinate::binary_numerators(u64 first, std::span<u64> out) const {
  const auto column = [&](size_t c) { return c < matrix_.columns.size() ? matrix_.columns[c] : 0; };
  const auto at = [&](u64 index) {
    u64 value = matrix_.shift;
    for (; index != 0; index &= index - 1) value ^= column(static_cast<size_t>(std::countr_zero(index)));
    return value;
  };
  fill_by_doubling(first, out, at, [&](size_t c) { return [own = column(c)](u64 x) { return x ^ own; }; });
}

void DigitalCoordinate::numerators(u64 first, std::span<u64> out) const {
  const u32 b = base();
  if (b == 2) return binary_numerators(first, out);
  if (!dense_digits_.empty() && out.size() >= 16 && first <= kIndexLimit)
    return dense_numerators({b, matrix_.rows, dense_digits_}, first, out);

  const size_t columns = matrix_.columns.size();
  Digits index{};
  Digits point = to_digits(matrix_.shift, b, matrix_.rows);
  for (size_t c = 0; c < columns && first > 0; ++c, first /= b) {
    index[c] = static_cast<u32>(first % b);
    const Digits column = to_digits(matrix_.columns[c], b, matrix_.rows);
    for (size_t r = 0; r < matrix_.rows; ++r) point[r] = static_cast<u32>((point[r] + u64{column[r]} * index[c]) % b);
  }
  u64 value = from_digits(point, b, matrix_.rows);
  for (u64& numerator : out) {
    numerator = value;
    size_t carry = 0;
    while (++index[carry] == b) {
      index[carry] = 0;
      if (carry + 1 == columns) break;
      ++carry;
    }
    const std::vector<u32>& step = steps_[carry];
    for (size_t r = 0; r < step.size(); ++r) {
      const u32 sum = point[r] + step[r];
      const u32 digit = std::min(sum, sum - b);
      value += (u64{digit} - point[r]) * place_values_[r];
      point[r] = digit;
    }
  }
}

CoordinatePtr digital_coordinate(GeneratingMatrix matrix) {
  return std::make_shared<DigitalCoordinate>(std::move(matrix));
}

const GeneratingMatrix* matrix_of(const Coordinate& coordinate) {
  const auto* digital = dynamic_cast<const DigitalCoordinate*>(&coordinate);
  return digital != nullptr ? &digital->matrix() : nullptr;
}

PointSet digital_net(const std::vector<GeneratingMatrix>& matrices) {
  const u128 size = power(matrices.front().base, matrices.front().columns.size());
  return make_point_set(matrices.size(), static_cast<u64>(std::min<u128>(size, kIndexLimit)),
                        [&](size_t j) { return digital_coordinate(matrices[j]); });
}

}  // namespace cbs
