#include "criteria/methods/candidates.hpp"
#include "support/numbers/primes.hpp"

#include <algorithm>
#include <numeric>
#include <span>

namespace cbs {
namespace {

/// By inclusion and exclusion.
u64 count_coprime(u64 last, std::span<const u64> primes) {
  if (primes.empty() || last == 0) return last;
  return count_coprime(last, primes.subspan(1)) - count_coprime(last / primes.front(), primes.subspan(1));
}

}  // namespace

Candidates Candidates::coprime_to(std::vector<u64> primes, u64 last, const std::vector<u64>& taken) {
  Candidates all(std::vector<u64>{});
  all.primes_ = std::move(primes);
  all.last_ = last;
  for (const u64 value : taken) {
    if (all.is_coprime(value) && value <= last && (all.listed_.empty() || all.listed_.back() != value))
      all.listed_.push_back(value);
  }
  all.end_ = all.count_up_to(last);
  return all;
}

bool Candidates::is_coprime(u64 value) const {
  return std::ranges::none_of(primes_, [&](u64 prime) { return value % prime == 0; });
}

u64 Candidates::count_up_to(u64 last) const {
  return count_coprime(last, primes_) - static_cast<u64>(std::ranges::upper_bound(listed_, last) - listed_.begin());
}

u64 Candidates::operator[](size_t index) const {
  if (is_list()) return listed_[index];
  u64 low = 1;
  for (u64 high = last_; low < high;) {
    const u64 middle = (low + high) / 2;
    if (count_up_to(middle) > begin_ + index) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

bool Candidates::contains(u64 value) const {
  const bool is_listed = std::ranges::binary_search(listed_, value);
  if (is_list()) return is_listed;
  if (is_listed || !is_coprime(value)) return false;
  const u64 place = count_up_to(value) - 1;
  return place >= begin_ && place < end_;
}

bool Candidates::are_coprime_to(u64 modulus) const {
  if (!is_list() && primes_ == prime_factors(modulus)) return true;
  return std::ranges::all_of(list(), [&](u64 value) { return std::gcd(value, modulus) == 1; });
}

Candidates Candidates::part(size_t begin, size_t end) const {
  if (is_list()) return std::vector<u64>(listed_.data() + begin, listed_.data() + end);
  Candidates some = *this;
  some.begin_ = begin_ + begin;
  some.end_ = begin_ + end;
  return some;
}

std::vector<u64> Candidates::list() const {
  if (is_list()) return listed_;
  if (size() == 0) return {};
  const u64 first = (*this)[0];
  std::vector<u8> left_out((*this)[size() - 1] + 1 - first);
  for (const u64 prime : primes_) {
    for (u64 at = round_up(first, prime) - first; at < left_out.size(); at += prime) left_out[at] = 1;
  }
  for (const u64 value : listed_) {
    if (value - first < left_out.size()) left_out[value - first] = 1;
  }
  std::vector<u64> values;
  values.reserve(size());
  for (u64 at = 0; at < left_out.size(); ++at) {
    if (left_out[at] == 0) values.push_back(first + at);
  }
  return values;
}

}  // namespace cbs
