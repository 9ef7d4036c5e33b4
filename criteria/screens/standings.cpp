#include "criteria/screens/standings.hpp"

#include <cmath>

namespace cbs {
namespace {

class MaxStandings final : public Standings {
 public:
  void note_floor(size_t /*size_index*/, const CbValue& value) override { floor_ = std::max(floor_, value); }
  double enter(size_t trials) override {
    records_.clear();
    records_.resize(trials);
    return floor_.approximate();
  }

  double bar(const Trial& trial, size_t /*size_index*/, size_t /*companion*/) const override { return trial.lower; }
  /// A bound that doubles cannot tell from the last one is dropped, which is safe: the count finds it again.
  void note_shape(Trial& trial, const Level& level, size_t /*companion*/, u64 pairs) override {
    const double value = level.value_of(pairs);
    if (value <= trial.lower) return;
    trial.lower = value;
    Record& record = records_[trial.record];
    record.cells = static_cast<u32>(level.cells);
    record.points = static_cast<u32>(level.points);
    record.pairs = pairs;
  }
  void note_count(Trial& trial, size_t /*size_index*/, size_t /*companion*/, CbValue value) override {
    std::unique_ptr<CbValue>& largest = records_[trial.record].counted;
    if (!largest) largest = std::make_unique<CbValue>(floor_);
    trial.lower = std::max(trial.lower, value.approximate());
    if (*largest < value) *largest = std::move(value);
  }

  Rational score(const Trial& trial, bool /*is_finished*/) const override { return bound_of(trial).exact(); }
  bool reaches(const Trial& trial, const Rational& value) const override { return bound_of(trial).reaches(value); }

 private:
  /// Most trials end at their screening, so the worst shape of that is all that most records hold.
  struct Record {
    u32 cells = 0;
    u32 points = 2;
    u64 pairs = 0;
    std::unique_ptr<CbValue> counted;
  };

  CbValue bound_of(const Trial& trial) const {
    const Record& record = records_[trial.record];
    return std::max(record.counted ? *record.counted : floor_, CbValue(record.cells, record.pairs, record.points));
  }

  CbValue floor_;
  std::vector<Record> records_;  // by trial
};

/// The value of points that are spread as evenly as can be over the coarsest cells of a projection.
CbValue even_spread(const Scope& scope, u64 points, size_t order) {
  if (!scope.base || order > floor_log(*scope.base, points)) return {};
  const auto cells = static_cast<u64>(power(*scope.base, order));
  const u64 each = points / cells;
  return {cells, each * (cells * (each - 1) + 2 * (points % cells)), points};
}

/// A trial's bound is the mean of a bound for each projection, summed over the sizes. Those start at an even spread.
class MeanStandings final : public Standings {
 public:
  MeanStandings(const WindowedSettings& settings, std::span<const Projection> companions,
                std::span<const std::vector<Counter>> counters)
      : sizes_(settings.scope.sample.sizes), power_(settings.power), companions_(companions), floors_(sizes_.size()) {
    for (size_t s = 0; s < sizes_.size(); ++s) {
      projections_.push_back(count_up_to(companions, counters[s].size()));
      for (size_t order = 1; order <= counters[s].size(); ++order)
        floors_[s].push_back(even_spread(settings.scope, sizes_[s], order));
    }
  }

  void note_floor(size_t s, const CbValue& value) override { floors_[s].front() = value; }
  size_t capacity() const override { return std::max<size_t>(kMostBounds / (sizes_.size() * companions_.size()), 256); }
  double enter(size_t trials) override {
    records_.assign(trials, {});
    least_ = 0;
    for (size_t s = 0; s < sizes_.size(); ++s) {
      for (size_t order = 1; order <= floors_[s].size(); ++order) {
        const size_t alike = count_up_to(companions_, order) - count_up_to(companions_, order - 1);
        least_ += share_of(s, pow(floors_[s][order - 1].scaled_pairs(), power_) * alike);
      }
    }
    return to_double(least_);
  }

  /// The value is above this, so a count that skips shapes still finds it.
  double bar(const Trial& trial, size_t s, size_t companion) const override {
    return screened(trial, s, companion) * (1 - kDoubleSlack);
  }
  void note_shape(Trial& trial, const Level& level, size_t companion, u64 pairs) override {
    const double value = level.value_of(pairs);
    if (value <= screened(trial, level.size_index, companion)) return;
    raise(trial, level.size_index, companion, value);
    std::vector<double>& bounds = records_[trial.record].screened;
    bounds.resize(sizes_.size() * companions_.size());
    bounds[level.size_index * companions_.size() + companion] = value;
  }
  void note_count(Trial& trial, size_t s, size_t companion, CbValue value) override {
    raise(trial, s, companion, value.approximate());
    std::vector<Integer>& sums = records_[trial.record].sums;
    sums.resize(sizes_.size());
    sums[s] += power_ == 1 ? value.scaled_pairs() : pow(value.scaled_pairs(), power_);
  }

  /// The best candidates of an early coordinate often tie at the floor, and then the first one ends the contest.
  Rational score(const Trial& trial, bool is_finished) const override {
    if (!is_finished) return least_;
    Rational sum;
    for (size_t s = 0; s < sizes_.size(); ++s) sum += share_of(s, records_[trial.record].sums[s]);
    return sum;
  }

 private:
  /// For all trials together, which keeps them within 32 MB.
  static constexpr size_t kMostBounds = size_t{1} << 22;

  struct Record {
    std::vector<double> screened;  // by size and companion
    std::vector<Integer> sums;     // by size
  };

  double screened(const Trial& trial, size_t s, size_t companion) const {
    const std::vector<double>& bounds = records_[trial.record].screened;
    return bounds.empty() ? 0 : bounds[s * companions_.size() + companion];
  }

  void raise(Trial& trial, size_t s, size_t companion, double value) const {
    const double floor = floors_[s][companions_[companion].size()].approximate();
    const auto term = [&](double own) {
      return power_ == 1 ? std::max(own, floor) : std::pow(std::max(own, floor), power_);
    };
    trial.lower += (term(value) - term(screened(trial, s, companion))) / static_cast<double>(projections_[s]);
  }

  /// What a sum of powers of scaled pairs at one size adds to the score.
  Rational share_of(size_t s, const Integer& sum) const {
    return ratio(sum, pow(Integer(sizes_[s] * (sizes_[s] - 1)), power_) * projections_[s]);
  }

  std::span<const u64> sizes_;
  unsigned power_;
  std::span<const Projection> companions_;
  std::vector<size_t> projections_;           // by size, since a small depth leaves the higher orders no shape
  std::vector<std::vector<CbValue>> floors_;  // by size and order
  Rational least_;
  std::vector<Record> records_;  // by trial
};

}  // namespace

std::unique_ptr<Standings> standings_for(const WindowedSettings& settings, std::span<const Projection> companions,
                                         std::span<const std::vector<Counter>> counters) {
  if (settings.rule == WindowedRule::mean) return std::make_unique<MeanStandings>(settings, companions, counters);
  return std::make_unique<MaxStandings>();
}

}  // namespace cbs
