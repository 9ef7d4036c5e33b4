#include "criteria/p_alpha/lattice_profiles.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "criteria/p_alpha/lattice_criterion.hpp"
#include "criteria/p_alpha/shortlist.hpp"
#include "criteria/plain/merit_stream.hpp"
#include "criteria/plain/plain_p_alpha.hpp"
#include "criteria/weights/weight_profile.hpp"
#include "sequences/families/lattice.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

constexpr double kLeastFloor = 1e-280;

/// By profile and size.
using Merits = std::vector<std::vector<Rational>>;

/// What multiplies each merit in coordinate j's value, given the merits before it.
Merits merit_factors(std::span<const LatticeProfile> profiles, size_t j, const Merits& before) {
  std::vector<std::vector<double>> floors(profiles.size());
  GeometricMean of_floors;
  for (size_t p = 0; p < profiles.size(); ++p) {
    const PAlphaSettings& own = profiles[p].settings;
    for (size_t s = 0; s < own.sizes.size() && profiles[p].reaches(j); ++s) {
      const double floor = to_double(before[p][s]) + profiles[p].least(j, own.sizes[s]);
      // As in `variance`, a net's profile that has nothing yet has no say.
      if (own.digital && floor < kLeastFloor) break;
      floors[p].push_back(std::max(floor, kLeastFloor));
      of_floors.add(profiles[p].share, floors[p].back());
    }
  }
  const double mean = of_floors.weights() > 0 ? of_floors.value() : 0;
  Merits factors(profiles.size());
  for (size_t p = 0; p < profiles.size(); ++p) {
    for (const double floor : floors[p])
      factors[p].push_back(exactly(mean * profiles[p].share / of_floors.weights() / floor));
  }
  return factors;
}

class ProfilesCbc final : public Transformer {
 public:
  /// The first profile has every size.
  ProfilesCbc(std::span<const LatticeProfile> profiles, const Team& team)
      : profiles_(profiles), lattice_(blocks_for(profiles.front().settings, team)) {
    for (const LatticeProfile& profile : profiles)
      trackers_.push_back(std::make_unique<MeritTracker>(profile.settings, *lattice_));
  }

  size_t open(const OpenCoordinate& open) override {
    settle(open.points, open.j);
    return open.alternatives.count;
  }

  std::optional<Choice> best_of(const Candidates& candidates, double /*lost*/) override {
    if (std::ranges::all_of(in_use_, [](const WeightedMerits& own) { return own.tracker->indifferent(); }))
      return Choice{candidates[0], value_with(candidates[0])};
    std::optional<Choice> best;
    for (const u64 generator :
         candidates.size() < kFewestForFft ? candidates.list() : shortlist_by_fft(candidates, in_use_, false)) {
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
  void settle(const PointSet& points, size_t j) {
    Merits before(profiles_.size());
    for (size_t p = 0; p < profiles_.size(); ++p) {
      if (!profiles_[p].reaches(j)) continue;
      trackers_[p]->settle(leading_generators(points, j, profiles_[p].settings.modulus()));
      before[p] = trackers_[p]->merits();
    }
    Merits factors = merit_factors(profiles_, j, before);
    in_use_.clear();
    for (size_t p = 0; p < profiles_.size(); ++p) {
      if (!factors[p].empty()) in_use_.push_back({trackers_[p].get(), std::move(factors[p])});
    }
  }

  Rational value_with(u64 generator) const {
    Rational total;
    for (const auto& [tracker, factors] : in_use_)
      total += tracker->weighted_sum_with(generator % tracker->settings().modulus(), factors);
    return total;
  }

  std::span<const LatticeProfile> profiles_;
  std::unique_ptr<Blocks> lattice_;
  std::vector<std::unique_ptr<MeritTracker>> trackers_;
  std::vector<WeightedMerits> in_use_;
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
    const Merits factors = merit_factors(profiles_, j, before);
    Rational value;
    for (size_t p = 0; p < factors.size(); ++p)
      value = std::inner_product(factors[p].begin(), factors[p].end(), after[p].begin(), value);
    return round_to_bits(value, 80);
  }

  std::vector<LatticeProfile> profiles_;
};

/// What a lattice's coordinate adds alone.
double own_term(double weight, size_t alpha, u64 size) {
  // w(0) in doubles. These roundings have decided published tables, so kernel_polynomial cannot stand in for them.
  constexpr double kPiSquared = std::numbers::pi * std::numbers::pi;
  constexpr std::array kTwiceZeta{kPiSquared / 3, kPiSquared * kPiSquared / 45,
                                  2 * kPiSquared * kPiSquared * kPiSquared / 945};
  double alone = weight * kTwiceZeta.at(alpha / 2 - 1);
  for (size_t i = 0; i < alpha; ++i) alone /= static_cast<double>(size);
  return alone;
}

}  // namespace

std::unique_ptr<Criterion> profiles_criterion(std::vector<LatticeProfile> profiles) {
  return std::make_unique<ProfilesCriterion>(std::move(profiles));
}

std::unique_ptr<Criterion> read_lattice_profiles(const CriterionInput& input, std::string_view list) {
  const std::vector<u64>& sizes = input.sample.sizes;
  if (lattice_shape(sizes).prime == 0)
    refuse("--profiles needs a prime or a prime power for -n, and {} is none; try -n {} or {}", sizes.back(),
           prime_at_least(sizes.back()), std::bit_ceil(sizes.back()));
  std::vector<LatticeProfile> profiles;
  for (const ProfileText& text :
       read_profile_list(input.settings, list, input.dimensions, std::array<std::string_view, 1>{"points"})) {
    PAlphaSettings settings{{text.profile.weights}, sizes, parse_count(text.kernel, "the alpha of a profile", 0, kAll)};
    const u64 most = parse_count(text.own.find("points").value_or("2^48"), "the points of a profile", 2, kIndexLimit);
    std::erase_if(settings.sizes, [&](u64 size) { return size > most; });
    require_p_alpha(settings);
    const auto least = [weights = settings.product, alpha = settings.alpha](size_t j, u64 size) {
      return own_term(weights[j], alpha, size);
    };
    if (!settings.sizes.empty()) profiles.push_back({std::move(settings), text.profile.share, least});
  }
  const auto whole = std::ranges::find_if(profiles, [&](const LatticeProfile& own) {
    return own.settings.sizes == sizes && own.reaches(input.dimensions - 1);
  });
  if (whole == profiles.end())
    refuse("no profile reaches both the last dimension and the largest size; leave the limits out of one");
  std::rotate(profiles.begin(), whole, whole + 1);
  return profiles_criterion(std::move(profiles));
}

}  // namespace cbs
