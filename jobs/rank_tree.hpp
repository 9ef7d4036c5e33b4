// Who reports to whom. In a large job about the square root of the ranks are relays, so that none has more mail than
// that many give, and no message takes more than two hops.
#pragma once

#include <algorithm>

#include "search/ledger.hpp"

namespace cbs {

class RankTree {
 public:
  explicit RankTree(size_t ranks) : ranks_(ranks) {
    while (fan_out_ * (fan_out_ + 1) + 1 < ranks) ++fan_out_;
  }

  /// Not for rank 0.
  size_t parent(size_t rank) const { return (rank - 1) / fan_out_; }
  Run children(size_t rank) const {
    return {std::min(ranks_, rank * fan_out_ + 1), std::min(ranks_, (rank + 1) * fan_out_ + 1)};
  }

 private:
  size_t ranks_;
  size_t fan_out_ = 5;
};

}  // namespace cbs
