// Two kinds of array with the same operations: fast ones of 106 bits, and slow ones of 256.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "criteria/p_alpha/double_double_kernel.hpp"
#include "support/wide.hpp"

namespace cbs {

class PairArray {
 public:
  PairArray(size_t size, const Wide& value) : high_(size, narrow(value).high), low_(size, narrow(value).low) {}
  explicit PairArray(std::vector<std::vector<double>> parts) : high_(std::move(parts[0])), low_(std::move(parts[1])) {}

  void set_to_cubic(size_t at, const Cubic<Wide>& cubic, std::span<const u32> units, u64 multiplier, u64 modulus) {
    Cubic<DoubleDouble> narrowed;
    std::ranges::transform(cubic, narrowed.begin(), narrow);
    evaluate_cubic(narrowed, units, multiplier, modulus, out(at));
  }
  void multiply_add(size_t at, const Wide& scale, const PairArray& source, const PairArray& factor, size_t factor_at,
                    size_t count) {
    cbs::multiply_add(out(at), narrow(scale), source.in(at), factor.in(factor_at), count);
  }
  void scale_add(const Wide& scale, const PairArray& source) {
    cbs::scale_add(out(0), narrow(scale), source.in(0), high_.size());
  }
  Wide dot(size_t at, const PairArray& other, size_t other_at, size_t count) const {
    const DoubleDouble sum = dot_product(in(at), other.in(other_at), count);
    return Wide(sum.high) + sum.low;
  }

  void refresh() {}
  std::span<const double> rounded() const { return high_; }
  std::vector<std::vector<double>> expansion() const { return {high_, low_}; }

  static DoubleDouble narrow(const Wide& value) {
    const auto high = value.convert_to<double>();
    return {high, (value - high).convert_to<double>()};
  }

 private:
  PairsIn in(size_t at) const { return {high_.data() + at, low_.data() + at}; }
  PairsOut out(size_t at) { return {high_.data() + at, low_.data() + at}; }

  std::vector<double> high_;
  std::vector<double> low_;
};

class WideArray {
 public:
  WideArray(size_t size, const Wide& value) : values_(size, value) {}

  void set_to_cubic(size_t at, const Cubic<Wide>& cubic, std::span<const u32> units, u64 multiplier, u64 modulus) {
    for (const u64 unit : units) {
      const u64 residue = unit * multiplier % modulus;
      const Wide y = residue * (modulus - residue);
      values_[at++] = ((cubic[3] * y + cubic[2]) * y + cubic[1]) * y + cubic[0];
    }
  }
  void multiply_add(size_t at, const Wide& scale, const WideArray& source, const WideArray& factor, size_t factor_at,
                    size_t count) {
    for (size_t i = 0; i < count; ++i)
      values_[at + i] += scale * source.values_[at + i] * factor.values_[factor_at + i];
  }
  void scale_add(const Wide& scale, const WideArray& source) {
    for (size_t i = 0; i < values_.size(); ++i) values_[i] += scale * source.values_[i];
  }
  Wide dot(size_t at, const WideArray& other, size_t other_at, size_t count) const {
    Wide sum = 0;
    for (size_t i = 0; i < count; ++i) sum += values_[at + i] * other.values_[other_at + i];
    return sum;
  }

  /// Brings rounded() up to date.
  void refresh() {
    rounded_.clear();
    for (const Wide& value : values_) rounded_.push_back(value.convert_to<double>());
  }
  std::span<const double> rounded() const { return rounded_; }
  std::vector<std::vector<double>> expansion() const {
    std::vector<std::vector<double>> parts(5);
    for (Wide rest : values_) {
      for (std::vector<double>& part : parts) rest -= part.emplace_back(rest.convert_to<double>());
    }
    return parts;
  }

 private:
  std::vector<Wide> values_;
  std::vector<double> rounded_;
};

}  // namespace cbs
