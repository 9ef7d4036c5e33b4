// An array of numbers of 106 bits, or of 250.
#pragma once

#include <algorithm>
#include <vector>

#include "support/numbers/multiword_simd.hpp"
#include "support/numbers/wide.hpp"

namespace cbs {

class WordArray {
 public:
  WordArray(size_t size, double value, size_t words = kNarrowWords)
      : size_(size), words_(words), planes_(size * words) {
    std::fill_n(planes_.begin(), size, value);
  }

  void set(size_t i, DoubleDouble value) { set(i, Multiword{value.high, value.low}); }
  void set(size_t i, const Multiword& value) {
    for (size_t word = 0; word < words_; ++word) planes_[word * size_ + i] = value[word];
  }

  /// Adds scale * source. Here and below, the source may be this array.
  void add(const Wide& scale, const WordArray& source) {
    scale_add(words(), to_words<kWideWords>(scale), source.words(), words(), size_);
  }

  void add_products(const WordArray& source, const WordArray& factor) {
    multiply_add(words(), source.words(), factor.words(), words(), size_);
  }

  /// Over `count` elements from `first`.
  Wide dot(const WordArray& other, size_t first, size_t count) const {
    StrandSum sum(words_, Strip::kLength);
    for (size_t at = first; at < first + count; at += Strip::kLength)
      sum.add(words().from(at), other.words().from(at), std::min(Strip::kLength, first + count - at));
    Wide total;
    sum.fold(1, [&](double word) { total += word; });
    return total;
  }

 private:
  /// The kernels have one type for what they read and what they write.
  Words words() const {
    Words all{words_, {}};
    for (size_t word = 0; word < words_; ++word) all.at[word] = const_cast<double*>(planes_.data()) + word * size_;
    return all;
  }

  size_t size_;
  size_t words_;
  std::vector<double> planes_;
};

}  // namespace cbs
