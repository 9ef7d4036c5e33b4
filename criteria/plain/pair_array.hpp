// An array of 106-bit numbers.
#pragma once

#include <algorithm>
#include <vector>

#include "criteria/p_alpha/multiword_kernel.hpp"
#include "support/numbers/wide.hpp"

namespace cbs {

class PairArray {
 public:
  PairArray(size_t size, double value) : high_(size, value), low_(size) {}

  void set(size_t i, DoubleDouble value) {
    high_[i] = value.high;
    low_[i] = value.low;
  }

  /// Adds scale * source. Here and below, the source may be this array.
  void add(const Wide& scale, const PairArray& source) {
    scale_add(words(), to_words<kWideWords>(scale), source.words(), words(), high_.size());
  }

  void add_products(const PairArray& source, const PairArray& factor) {
    multiply_add(words(), source.words(), factor.words(), words(), high_.size());
  }

  /// Over `count` elements from `first`.
  Wide dot(const PairArray& other, size_t first, size_t count) const {
    StrandSum sum(kNarrowWords, Strip::kLength);
    for (size_t at = first; at < first + count; at += Strip::kLength)
      sum.add(words().from(at), other.words().from(at), std::min(Strip::kLength, first + count - at));
    Wide total;
    sum.fold(1, [&](double word) { total += word; });
    return total;
  }

 private:
  /// The kernels have one type for what they read and what they write.
  Words words() const { return {kNarrowWords, {const_cast<double*>(high_.data()), const_cast<double*>(low_.data())}}; }

  std::vector<double> high_;
  std::vector<double> low_;
};

}  // namespace cbs
