// The values that one coefficient may take. A large lattice has too many to list.
#pragma once

#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

/// Increasing.
class Candidates {
 public:
  Candidates(std::vector<u64> listed) : listed_(std::move(listed)), end_(listed_.size()) {}
  /// The numbers from 1 to `last` that the prime does not divide, but for those `taken`, which increase.
  static Candidates coprime_to(u64 prime, u64 last, const std::vector<u64>& taken);

  size_t size() const { return end_ - begin_; }
  u64 operator[](size_t index) const;
  bool contains(u64 value) const;
  Candidates part(size_t begin, size_t end) const;
  std::vector<u64> list() const;

 private:
  /// With a prime, these are the numbers left out.
  std::vector<u64> listed_;
  u64 prime_ = 0;
  size_t begin_ = 0;
  size_t end_;
};

}  // namespace cbs
