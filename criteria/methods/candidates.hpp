// The values that one coefficient may take. A large lattice has too many to list.
#pragma once

#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

/// Increasing.
class Candidates {
 public:
  Candidates(std::vector<u64> listed) : listed_(std::move(listed)), end_(listed_.size()) {}
  /// The numbers from 1 to `last` that none of the primes divides, but for those `taken`, which increase.
  static Candidates coprime_to(std::vector<u64> primes, u64 last, const std::vector<u64>& taken);

  size_t size() const { return end_ - begin_; }
  u64 operator[](size_t index) const;
  bool contains(u64 value) const;
  bool are_coprime_to(u64 modulus) const;
  Candidates part(size_t begin, size_t end) const;
  std::vector<u64> list() const;

 private:
  /// How many of the numbers from 1 to `last` are in the whole set, of which this may be a part.
  u64 count_up_to(u64 last) const;
  bool is_coprime(u64 value) const;
  bool is_list() const { return last_ == 0; }

  /// Unless it is a list, these are the numbers left out.
  std::vector<u64> listed_;
  std::vector<u64> primes_;
  u64 last_ = 0;
  size_t begin_ = 0;
  size_t end_;
};

}  // namespace cbs
