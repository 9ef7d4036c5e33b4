#include "criteria/gain/walsh_bank.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace cbs {
namespace {

/// The k of Walsh function number f + 1.
size_t function_level(size_t f) { return static_cast<size_t>(std::bit_width(f + 1)) - 1; }

}  // namespace

bool WalshBank::serves(const GainSettings& settings, size_t order) {
  // The functions of a projection number 2^(order * levels); beyond some thousands, a histogram is cheaper.
  return settings.scope.base == 2U && !settings.scope.by_ranks() && order > 1 &&
         order * settings.levels[order - 1] <= 2 * kMostWalshBits - 2;
}

WalshBank::WalshBank(const GainSettings& settings) : settings_(settings), layout_(settings.scope.sample.sizes) {
  for (size_t order = 2; order <= settings.scope.order; ++order) {
    if (serves(settings, order)) bits_ = std::max(bits_, settings.levels[order - 1]);
  }
  for (size_t level = 0; level < 2 * kMostWalshBits; ++level)
    level_weights_.push_back(std::pow(settings.depth_weight / 2, level));
  for (size_t bits = 1; bits <= bits_; ++bits) {
    for (size_t s = 0; s < layout_.sizes.size(); ++s) {
      for (size_t f = 0; f + 1 < size_t{1} << bits; ++f) {
        function_weights_[bits].push_back(settings.size_weights[s] / static_cast<double>(layout_.sizes[s]) *
                                          level_weights_[function_level(f)]);
      }
    }
  }
}

void WalshBank::reopen(std::span<const CellsPtr> settled) {
  settled_functions_.resize(settled.size());
  for (size_t j = 0; j < settled.size(); ++j) {
    if (settled_functions_[j].cells != settled[j]) settled_functions_[j] = {settled[j], 0, {}};
  }
  groups_.clear();
  filling_.fill(kAll);
}

const WalshBank::SettledFunctions& WalshBank::settled_functions(size_t j) {
  SettledFunctions& functions = settled_functions_[j];
  if (functions.serial == 0) {
    functions.serial = ++serials_;
    functions_of(*functions.cells, functions.words);
  }
  return functions;
}

size_t WalshBank::new_lane(size_t bits, const Lane& lane, double weight) {
  size_t& index = filling_[bits];
  if (index == kAll || groups_[index].used == kWalshLanes) {
    index = groups_.size();
    groups_.push_back({bits, 0, {}, {}});
    if (packed_.size() <= index) {
      packed_.emplace_back(layout_.words() * kWalshLanes);
      contents_.resize(packed_.size() * kWalshLanes * settings_.scope.order);
    }
  }
  Group& group = groups_[index];
  group.lanes[group.used] = lane;
  group.weights[group.used] = weight * level_weights_[lane.level];
  ++group.used;
  return index;
}

void WalshBank::add(const Projection& others, size_t owner, double weight) {
  const ShapeRange range = settings_.shapes(others.size() + 1);
  const size_t last_function = (size_t{2} << range.most) - 2;
  const size_t words = layout_.words();
  const size_t order = settings_.scope.order;
  std::array<const SettledFunctions*, kLargestOrder> factors{};
  for (size_t i = 0; i < others.size(); ++i) factors[i] = &settled_functions(others[i]);
  for_each_shape(others.size(), {0, last_function, kAll}, [&](const Shape& functions) {
    size_t level = 0;
    for (size_t i = 0; i < others.size(); ++i) level += function_level(functions[i]);
    if (level > range.depth) return;
    const size_t group = new_lane(std::min(range.most, range.depth - level) + 1, {owner, level}, weight);
    const size_t place = groups_[group].used - 1;
    bool is_packed = true;
    for (size_t i = 0; i < order; ++i) {
      const u64 content = i < others.size() ? factors[i]->serial << 8 | functions[i] : 0;
      if (std::exchange(contents_[(group * kWalshLanes + place) * order + i], content) != content) is_packed = false;
    }
    if (is_packed) return;
    u32* lane = packed_[group].data() + place;
    for (size_t i = 0; i < others.size(); ++i) {
      const u32* factor = factors[i]->words.data() + functions[i] * words;
      for (size_t w = 0; w < words; ++w) lane[w * kWalshLanes] = (i == 0 ? 0 : lane[w * kWalshLanes]) ^ factor[w];
    }
  });
}

const u32* WalshBank::differences(size_t group, const Aligned<u32>& functions) const {
  thread_local Aligned<u32> buffer;
  const size_t bits = groups_[group].bits;
  u32* out = scratch(buffer, function_weights_[bits].size() * kWalshLanes);
  walsh_differences(packed_[group].data(), functions.data(), bits, layout_, out);
  return out;
}

double WalshBank::estimate(size_t group, const Aligned<u32>& functions) const {
  return weighted_energy(differences(group, functions), function_weights_[groups_[group].bits],
                         groups_[group].weights.data(), layout_.sizes);
}

void WalshBank::add_energies(size_t group, const Aligned<u32>& functions, std::span<u128> energies) const {
  const u32* counts = differences(group, functions);
  const Group& members = groups_[group];
  const size_t sizes = layout_.sizes.size();
  const size_t level_count = settings_.level_count();
  for (size_t s = 0; s < sizes; ++s) {
    for (size_t f = 0; f + 1 < size_t{1} << members.bits; ++f, counts += kWalshLanes) {
      for (size_t i = 0; i < members.used; ++i) {
        const Lane& lane = members.lanes[i];
        const u64 coefficient = layout_.sizes[s] - 2 * u64{counts[i]};  // wraps if negative; the square is right
        const u64 square = coefficient * coefficient;
        energies[(lane.owner * sizes + s) * level_count + lane.level + function_level(f)] += square;
      }
    }
  }
}

}  // namespace cbs
