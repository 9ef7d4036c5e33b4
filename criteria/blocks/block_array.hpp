// A number of several words for each of this rank's entries of some blocks.
#pragma once

#include "criteria/blocks/blocks.hpp"
#include "support/machine/large_array.hpp"

namespace cbs {

class BlockArray {
 public:
  BlockArray(const Blocks& lattice, std::span<const Block> blocks, size_t words, const Multiword& value) {
    while (planes_.size() < words) planes_.emplace_back(blocks.back().place_of(blocks.back().end_column));
    for (const Block& block : blocks) {
      lattice.for_each_column(
          block, [&](size_t column, size_t) { fill_words(from(block.place_of(column)), value, block.rows); });
    }
  }

  Words from(size_t place) const {
    Words words{planes_.size(), {}};
    for (size_t word = 0; word < planes_.size(); ++word) words.at[word] = planes_[word].data() + place;
    return words;
  }

  void narrow() { planes_.resize(kNarrowWords); }

 private:
  std::vector<LargeArray<double>> planes_;
};

}  // namespace cbs
