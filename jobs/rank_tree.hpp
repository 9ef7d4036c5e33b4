// Who reports to whom. In a large job about the square root of the ranks are relays, so that none has more mail than
// that many give, and no message takes more than two hops.
#pragma once

#include <algorithm>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

class RankTree {
 public:
  /// The ranks that take part, increasing from 0.
  explicit RankTree(std::vector<size_t> members) : members_(std::move(members)) {
    while (fan_out_ * (fan_out_ + 1) + 1 < members_.size()) ++fan_out_;
  }

  /// Not for rank 0.
  size_t parent(size_t rank) const { return members_[(place_of(rank) - 1) / fan_out_]; }
  std::vector<size_t> children(size_t rank) const {
    const auto at = [&](size_t place) { return members_.data() + std::min(members_.size(), place * fan_out_ + 1); };
    return {at(place_of(rank)), at(place_of(rank) + 1)};
  }

 private:
  size_t place_of(size_t rank) const {
    return static_cast<size_t>(std::ranges::find(members_, rank) - members_.begin());
  }

  std::vector<size_t> members_;
  size_t fan_out_ = 5;
};

}  // namespace cbs
