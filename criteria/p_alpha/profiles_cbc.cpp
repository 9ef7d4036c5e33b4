#include "criteria/p_alpha/profiles_cbc.hpp"

#include <algorithm>

#include "criteria/p_alpha/lattice_criterion.hpp"
#include "criteria/p_alpha/shortlist.hpp"
#include "criteria/plain/merit_stream.hpp"
#include "criteria/plain/plain_p_alpha.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// Valuing a candidate exactly under every profile costs about as much as one transform of them all.
constexpr size_t kFewUnits = 3;
/// And transforms to more bits, as much as so many.
constexpr size_t kFewForPreciseUnits = 48;

class ProfilesCbc final : public Transformer {
 public:
  /// The first profile has every size.
  ProfilesCbc(std::span<const LatticeProfile> profiles, const Team& team)
      : profiles_(profiles), lattice_(blocks_for(profiles.front().settings, team)) {
    for (const LatticeProfile& profile : profiles)
      trackers_.push_back(std::make_unique<MeritTracker>(profile.settings, *lattice_));
  }

  size_t open(const OpenCoordinate& open) override {
    // Spread sums use the threads themselves, and short ones would not repay them.
    threads_ = lattice_->spread() || lattice_->all().back().length < 1024 ? 1 : open.threads;
    settle(open.points, open.j);
    return open.alternatives.count;
  }

  std::optional<Choice> best_of(const Candidates& candidates, double /*lost*/) override {
    if (std::ranges::all_of(in_use_, [](const WeightedMerits& own) { return own.tracker->indifferent(); }))
      return Choice{candidates[0], value_with(candidates[0])};
    std::optional<Choice> best;
    for (const u64 generator : shortlist(candidates)) {
      Choice choice{generator, value_with(generator)};
      if (!best || choice.beats(*best)) best = std::move(choice);
    }
    return best;
  }

  Rational value(const PointSet& points, size_t j, size_t /*threads*/) override {
    settle(points, j);
    return value_with(leading_generators(points, j + 1, profiles_.front().settings.modulus()).back());
  }

 private:
  std::vector<u64> shortlist(const Candidates& candidates) {
    if (candidates.size() <= kFewUnits) return candidates.list();
    if (lattice_->cyclic()) return shortlist_by_fft(candidates, in_use_, false);
    if (!unit_sums_) unit_sums_.emplace(*lattice_);
    return shortlist_by_units(*unit_sums_, candidates.list(), in_use_, kFewForPreciseUnits, threads_);
  }

  void settle(const PointSet& points, size_t j) {
    Merits before(profiles_.size());
    parallel_for(profiles_.size(), threads_, [&](size_t p, size_t) {
      if (!profiles_[p].reaches(j)) return;
      trackers_[p]->settle(leading_generators(points, j, profiles_[p].settings.modulus()));
      before[p] = trackers_[p]->merits();
    });
    Merits factors = merit_factors(profiles_, j, before);
    in_use_.clear();
    negligible_ = 0;
    for (size_t p = 0; p < profiles_.size(); ++p) {
      for (const Rational& factor : factors[p]) negligible_ += factor * exactly(profiles_[p].negligible);
      if (!factors[p].empty()) in_use_.push_back({trackers_[p].get(), std::move(factors[p])});
    }
  }

  Rational value_with(u64 generator) const {
    Rational total = negligible_;
    for (const auto& [tracker, factors] : in_use_)
      total += tracker->weighted_sum_with(generator % tracker->settings().modulus(), factors);
    return total;
  }

  std::span<const LatticeProfile> profiles_;
  std::unique_ptr<Blocks> lattice_;
  std::vector<std::unique_ptr<MeritTracker>> trackers_;
  std::vector<WeightedMerits> in_use_;
  /// The part of a value that comes from no merit.
  Rational negligible_;
  std::optional<UnitSums> unit_sums_;
  size_t threads_ = 1;
};

std::vector<PAlphaSettings> settings_of(std::span<const LatticeProfile> profiles) {
  std::vector<PAlphaSettings> all;
  for (const LatticeProfile& profile : profiles) all.push_back(profile.settings);
  return all;
}

class ProfilesCriterion final : public LatticeCriterion {
 public:
  explicit ProfilesCriterion(std::vector<LatticeProfile> profiles)
      : LatticeCriterion(settings_of(profiles), false, 1e-12), profiles_(std::move(profiles)) {}

  Rational rounded_total(const Rational& total) const override { return round_to_bits(total, 36); }
  std::unique_ptr<Transformer> transformer(const Team& team) const override {
    return std::make_unique<ProfilesCbc>(profiles_, team);
  }

  std::optional<std::vector<Rational>> streamed_values(const PointSet& points, bool plainly,
                                                       size_t threads) const override {
    if (cuts_natural_order(points, profiles_.front().settings))
      refuse("--profiles measures whole lattices, and these points are part of one; raise -n, or use --weights");
    if (!streams(plainly)) return std::nullopt;
    double work = 0;
    for (const LatticeProfile& profile : profiles_) work += stream_work(profile.settings);
    Meter meter("summing over the points", work);
    std::vector<std::vector<std::vector<Rational>>> merits;
    for (const LatticeProfile& profile : profiles_)
      merits.push_back(streamed_merits(profile.settings, points, threads, meter));
    std::vector<Rational> values;
    for (size_t j = 0; j < points.dimensions(); ++j) {
      values.push_back(value_from(j, [&](size_t p) {
        return std::pair(j == 0 ? std::vector<Rational>(merits[p][0].size()) : merits[p][j - 1], merits[p][j]);
      }));
    }
    return values;
  }

  PlainValue plain() const override {
    std::vector<PlainMerits> merits;
    for (const LatticeProfile& profile : profiles_) merits.push_back(plain_merits(profile.settings));
    return [this, merits](const PointSet& points, size_t j, size_t /*end*/, const std::optional<Enough>& /*enough*/) {
      return value_from(j, [&](size_t p) { return merits[p](points, j); });
    };
  }

 private:
  /// merits_of(p) gives a profile's merits before coordinate j, and with it.
  template <class MeritsOf>
  Rational value_from(size_t j, MeritsOf merits_of) const {
    Merits before(profiles_.size());
    Merits after(profiles_.size());
    for (size_t p = 0; p < profiles_.size(); ++p) {
      if (profiles_[p].reaches(j)) std::tie(before[p], after[p]) = merits_of(p);
    }
    return profiles_value(profiles_, merit_factors(profiles_, j, before), after);
  }

  std::vector<LatticeProfile> profiles_;
};

}  // namespace

std::unique_ptr<Criterion> profiles_criterion(std::vector<LatticeProfile> profiles) {
  return std::make_unique<ProfilesCriterion>(std::move(profiles));
}

}  // namespace cbs
