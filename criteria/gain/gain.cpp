#include "criteria/gain/gain.hpp"

#include <algorithm>

#include "criteria/gain/gain_contest.hpp"
#include "criteria/gain/lattice_ratios.hpp"
#include "criteria/plain/plain_cells.hpp"
#include "support/machine/memory.hpp"

namespace cbs {
namespace {

class GainCriterion final : public Criterion, public Racing {
 public:
  GainCriterion(GainSettings settings, bool is_lattice)
      : Criterion({Total::sum, Values::counted}), settings_(std::move(settings)), is_lattice_(is_lattice) {}

  Method method() const override { return static_cast<const Racing*>(this); }
  std::unique_ptr<Racer> racer() const override { return gain_racer(settings_); }
  PlainValue plain() const override { return plain_gain(settings_); }

  std::string stage_names(const OpenCoordinate& open) const override { return gain_stages(open, settings_); }

  /// Its own projections, at the depth that `max` would take.
  Scope cells(const Settings& asked, const Sample& sample, size_t dimensions) const override {
    SettingsReader reader(asked);
    const std::string windows = settings_.scope.windows_text();
    return read_scope(reader, sample, dimensions, {settings_.scope.order, windows});
  }

  double work(size_t j, size_t end, double candidates) const override {
    // A lattice's second coordinate values every ratio of generators, which is as much work as 400 pairs are later.
    const bool values_ratios = j == 1 && is_lattice_ && candidates > 1 && LatticeRatios::serves(settings_);
    return (candidates + 20) * (settings_.scope.companion_count(j, end) + (values_ratios ? 410 : 10));
  }

  void require_feasible(size_t threads) const override {
    settings_.scope.require_feasible(settings_.coordinate_weights.size(), threads);
    require_memory(walsh_bank_bytes(settings_), "use fewer points, or lower --gain-levels, --order or --window");
  }

 private:
  GainSettings settings_;
  bool is_lattice_;
};

}  // namespace

std::unique_ptr<Criterion> read_gain_criterion(const CriterionInput& input) {
  return std::make_unique<GainCriterion>(read_gain_settings(input), input.family == "lattice");
}

GainCounter::GainCounter(const GainSettings& settings, size_t order)
    : settings_(settings),
      order_(order),
      level_count_(settings.level_count()),
      counter_(settings.scope, order, {0, settings.levels[order - 1], settings.shapes(order).depth + order},
               settings.scope.sample.sizes) {}

void GainCounter::add(const Columns& columns, std::span<u128> energies) const {
  const size_t side = settings_.levels[order_ - 1] + 1;
  const auto index_of = [&](const Shape& k) {
    size_t index = 0;
    for (size_t j = order_; j-- > 0;) index = index * side + k[j];
    return index;
  };
  thread_local std::vector<u128> box;
  const auto by_size = counter_.count(columns);
  for (size_t s = 0; s < by_size.size(); ++s) {
    box.assign(static_cast<size_t>(power(side, order_)), settings_.scope.sample.sizes[s]);
    for (const Tally& tally : by_size[s]) box[index_of(tally.k)] += tally.pairs;
    // The alternating sum is one difference along each axis. Entries on the far faces become garbage, and go unread.
    for (size_t j = 0, stride = 1; j < order_; ++j, stride *= side) {
      for (size_t i = 0; i + stride < box.size(); ++i) box[i] = columns.all()[j]->base * box[i + stride] - box[i];
    }
    for_each_shape(order_, settings_.shapes(order_),
                   [&](const Shape& k) { energies[s * level_count_ + level_of(k)] += box[index_of(k)]; });
  }
}

}  // namespace cbs
