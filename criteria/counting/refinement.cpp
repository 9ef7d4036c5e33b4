#include "criteria/counting/refinement.hpp"

#include <algorithm>
#include <bit>

namespace cbs {
namespace {

/// The points that share a cell with another, in index order, with their cells numbered densely.
struct Crowd {
  struct Member {
    u32 point;
    u32 cell;
  };
  std::vector<Member> members;
  size_t size = 0;
  u64 cells = 0;
  u64 pairs = 0;
};

class Refiner {
 public:
  void run(std::span<const Cells* const> columns, u64 points, const ShapeRange& range, std::vector<Tally>& out) {
    columns_ = columns;
    range_ = range;
    out_ = &out;
    k_ = {};
    crowds_.resize(std::max(crowds_.size(), 2 * columns.size() + 1));
    Crowd& everyone = crowds_.back();
    everyone.members.resize(points);
    for (u32 i = 0; i < points; ++i) everyone.members[i] = {i, 0};
    everyone.size = points;
    everyone.cells = 1;
    everyone.pairs = points * (points - 1);
    descend(0, everyone, 0, 1);
  }

 private:
  void descend(size_t j, const Crowd& coarse, size_t level, double cells) {
    if (j == columns_.size()) return out_->push_back({k_, cells, coarse.pairs});
    const Cells& column = *columns_[j];
    const size_t reserved = (columns_.size() - 1 - j) * range_.least;
    const size_t most = range_.most == kAll && range_.depth == kAll ? column.resolution : range_.most;
    const Crowd* crowd = &coarse;
    for (size_t digits = 0;; ++digits, ++level, cells *= column.base) {
      k_[j] = static_cast<u8>(digits);
      if (digits >= range_.least) descend(j + 1, *crowd, level, cells);
      if (digits >= most || level + reserved >= range_.depth || (crowd->size == 0 && digits >= range_.least)) break;
      Crowd& finer = crowds_[2 * j + digits % 2];
      split(*crowd, column, digits, finer);
      crowd = &finer;
    }
    k_[j] = 0;
  }

  /// Gives each member a slot in `counts_` that stands for its cell and its next digit. Returns the number of slots.
  size_t assign_slots(const Crowd& crowd, const Cells& column, size_t digit) {
    const size_t precision = full_precision(column.base);
    slots_.resize(std::max(slots_.size(), crowd.size));
    const std::span<const Crowd::Member> members(crowd.members.data(), crowd.size);
    if (column.base == 2 && digit < precision) {
      for (size_t i = 0; i < members.size(); ++i) {
        slots_[i] = members[i].cell * 2 + static_cast<u32>(column.digits[members[i].point] >> (63 - digit) & 1);
      }
      return crowd.cells * 2;
    }
    // Values that agree in all the digits held are equal, and no later digit parts them.
    const u64 place = digit < precision ? static_cast<u64>(power(column.base, precision - 1 - digit)) : 0;
    const auto key = [&](const Crowd::Member& member) {
      return u64{member.cell} * column.base + (place == 0 ? 0 : column.digits[member.point] / place % column.base);
    };
    const size_t capacity = std::bit_ceil(2 * crowd.size);
    if (crowd.cells * column.base <= capacity) {
      for (size_t i = 0; i < members.size(); ++i) slots_[i] = static_cast<u32>(key(members[i]));
      return crowd.cells * column.base;
    }
    // Too many cells for a histogram: hash them, with linear probing.
    constexpr u64 kFree = ~u64{0};
    keys_.assign(capacity, kFree);
    for (size_t i = 0; i < members.size(); ++i) {
      const u64 wanted = key(members[i]);
      size_t slot = (wanted * 0x9e3779b97f4a7c15 >> 32) & (capacity - 1);
      while (keys_[slot] != kFree && keys_[slot] != wanted) slot = (slot + 1) & (capacity - 1);
      keys_[slot] = wanted;
      slots_[i] = static_cast<u32>(slot);
    }
    return capacity;
  }

  void split(const Crowd& crowd, const Cells& column, size_t digit, Crowd& finer) {
    counts_.assign(assign_slots(crowd, column, digit), 0);
    for (size_t i = 0; i < crowd.size; ++i) ++counts_[slots_[i]];

    // Each count gives way to its cell's new number plus one, or to zero for a lone point.
    u64 pairs = 0;
    u32 cells = 0;
    for (u32& count : counts_) {
      pairs += u64{count} * count - count;
      const u32 shared = count > 1 ? 1 : 0;
      cells += shared;
      count = cells * shared;
    }
    finer.members.resize(std::max(finer.members.size(), crowd.size));
    size_t kept = 0;
    for (size_t i = 0; i < crowd.size; ++i) {
      const u32 number = counts_[slots_[i]];
      finer.members[kept] = {crowd.members[i].point, number - 1};
      kept += number != 0 ? 1 : 0;
    }
    finer.size = kept;
    finer.cells = cells;
    finer.pairs = pairs;
  }

  std::span<const Cells* const> columns_;
  ShapeRange range_;
  std::vector<Tally>* out_ = nullptr;
  Shape k_{};
  std::vector<Crowd> crowds_;  // two per coordinate, used in turn, and the whole sample
  std::vector<u32> slots_;
  std::vector<u32> counts_;
  std::vector<u64> keys_;
};

}  // namespace

void count_by_refinement(std::span<const Cells* const> columns, u64 points, const ShapeRange& range,
                         std::vector<Tally>& out) {
  thread_local Refiner refiner;
  refiner.run(columns, points, range, out);
}

}  // namespace cbs
