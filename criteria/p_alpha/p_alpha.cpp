#include "criteria/p_alpha/p_alpha.hpp"

#include <algorithm>

#include "criteria/p_alpha/fast_cbc.hpp"
#include "criteria/p_alpha/lattice_criterion.hpp"
#include "criteria/p_alpha/merit_tracker.hpp"
#include "criteria/p_alpha/profiles_cbc.hpp"
#include "criteria/plain/merit_stream.hpp"
#include "criteria/plain/plain_p_alpha.hpp"
#include "criteria/profiles/cbc_bound.hpp"
#include "criteria/profiles/digital_settings.hpp"
#include "sequences/families/lattice.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class PAlphaCriterion final : public LatticeCriterion {
 public:
  explicit PAlphaCriterion(PAlphaSettings settings)
      : LatticeCriterion({settings}, !settings.normalized, 1e-13), settings_(std::move(settings)) {}

  std::unique_ptr<Transformer> transformer(const Team& team) const override { return fast_cbc(settings_, team); }
  PlainValue plain() const override { return plain_p_alpha(settings_); }

  /// The errors of unrounded values lie 24 bits or more further down.
  Rational rounded_total(const Rational& total) const override {
    return round_to_bits(total, std::clamp(72 - most_cancelled_bits(settings_), 36, 64));
  }

 private:
  std::optional<std::vector<Rational>> streamed_values(const PointSet& points, bool plainly,
                                                       size_t threads) const override {
    std::vector<Rational> values(points.dimensions());
    if (cuts_natural_order(points, settings_)) {
      if (!settings_.is_one_kind())
        refuse("these points are only part of a lattice, which takes one kind of --weights; raise -n");
      const PlainValue partial =
          partial_p_alpha(settings_, static_cast<u64>(points.coordinates.front()->denominator()));
      for (size_t j = 0; j < values.size(); ++j) values[j] = partial(points, j, j + 1, std::nullopt);
      return values;
    }
    if (!streams(plainly)) return std::nullopt;
    Meter meter("summing over the points", stream_work(settings_));
    const auto merits = streamed_merits(settings_, points, threads, meter);
    parallel_for(values.size(), threads, [&](size_t j, size_t) {
      const std::vector<Rational> factors = size_factors(settings_, j + 1);
      for (size_t s = 0; s < factors.size(); ++s) values[j] = settings_.combine(values[j], factors[s] * merits[j][s]);
    });
    return values;
  }

  PAlphaSettings settings_;
};

}  // namespace

std::unique_ptr<Criterion> read_p_alpha_criterion(const CriterionInput& input) {
  if (input.sample.net_base == 2) return std::make_unique<PAlphaCriterion>(read_digital_settings(input));
  SettingsReader& settings = input.settings;
  PAlphaSettings p_alpha;
  p_alpha.sizes = input.sample.sizes;

  if (input.sample.start != 0) refuse("the p-alpha criterion measures whole lattices; leave out --start");
  lattice_shape(p_alpha.sizes);
  if (const auto profiles = settings.take("profiles"))
    return profiles_criterion(read_lattice_profiles(input, *profiles));
  p_alpha.alpha = settings.count("alpha", 2, 0, kAll);

  static_cast<WeightSum&>(p_alpha) =
      read_weight_sum(settings, settings.take("weights").value_or("product:1/j^2"), input.dimensions, 1);
  require_p_alpha(p_alpha);
  if (p_alpha.sizes.size() > 1) {
    const bool is_range = settings.given().find("points").value_or("").find("..") != std::string::npos;
    const std::string combine = settings.word("combine", is_range ? "normalized-max" : "sum");
    p_alpha.normalized = combine == "normalized-max";
    if (!p_alpha.normalized && combine != "sum")
      refuse("--combine must be normalized-max or sum, not {}", quote(combine));
  }
  return std::make_unique<PAlphaCriterion>(std::move(p_alpha));
}

}  // namespace cbs
