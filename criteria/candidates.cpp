#include "criteria/candidates.hpp"

#include <algorithm>

namespace cbs {

Candidates Candidates::coprime_to(u64 prime, u64 last, const std::vector<u64>& taken) {
  Candidates all(std::vector<u64>{});
  all.prime_ = prime;
  for (const u64 value : taken) {
    if (value % prime != 0 && value <= last && (all.listed_.empty() || all.listed_.back() != value))
      all.listed_.push_back(value);
  }
  all.end_ = last - last / prime - all.listed_.size();
  return all;
}

u64 Candidates::operator[](size_t index) const {
  if (prime_ == 0) return listed_[index];
  const auto coprime = [&](u64 place) { return place + place / (prime_ - 1) + 1; };
  // Each number left out before it moves it one place on.
  const auto passed = std::ranges::partition_point(listed_, [&](const u64& left_out) {
    return left_out <= coprime(begin_ + index + static_cast<size_t>(&left_out - listed_.data()));
  });
  return coprime(begin_ + index + static_cast<size_t>(passed - listed_.begin()));
}

bool Candidates::contains(u64 value) const {
  const auto found = std::ranges::lower_bound(listed_, value);
  const bool is_listed = found != listed_.end() && *found == value;
  if (prime_ == 0) return is_listed;
  const u64 place = value - 1 - value / prime_ - static_cast<size_t>(found - listed_.begin());
  return !is_listed && value % prime_ != 0 && place >= begin_ && place < end_;
}

Candidates Candidates::part(size_t begin, size_t end) const {
  if (prime_ == 0) return std::vector<u64>(listed_.data() + begin, listed_.data() + end);
  Candidates some = *this;
  some.begin_ = begin_ + begin;
  some.end_ = begin_ + end;
  return some;
}

std::vector<u64> Candidates::list() const {
  if (prime_ == 0 || size() == 0) return prime_ == 0 ? listed_ : std::vector<u64>();
  std::vector<u64> values;
  values.reserve(size());
  u64 value = (*this)[0];
  auto left_out = std::ranges::lower_bound(listed_, value);
  for (u64 multiple = round_up(value, prime_); values.size() < size(); ++value) {
    if (value == multiple) {
      multiple += prime_;
    } else if (left_out != listed_.end() && value == *left_out) {
      ++left_out;
    } else {
      values.push_back(value);
    }
  }
  return values;
}

}  // namespace cbs
