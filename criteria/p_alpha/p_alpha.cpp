#include "criteria/p_alpha/p_alpha.hpp"

#include <algorithm>

#include "criteria/p_alpha/cbc_bound.hpp"
#include "criteria/p_alpha/lattice_criterion.hpp"
#include "criteria/p_alpha/lattice_profiles.hpp"
#include "criteria/p_alpha/merit_tracker.hpp"
#include "criteria/p_alpha/p_alpha_contest.hpp"
#include "criteria/plain/merit_stream.hpp"
#include "criteria/plain/plain_p_alpha.hpp"
#include "sequences/families/lattice.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class PAlphaCriterion final : public LatticeCriterion {
 public:
  explicit PAlphaCriterion(PAlphaSettings settings) : LatticeCriterion({settings}), settings_(std::move(settings)) {}

  bool grows() const override { return !settings_.normalized; }
  double rounding() const override { return 1e-13; }

  std::unique_ptr<Evaluator> team_evaluator(const Team& team) const override {
    return p_alpha_evaluator(settings_, team);
  }
  PlainValue plain() const override { return plain_p_alpha(settings_); }

  std::optional<std::vector<Rational>> values_at_once(const PointSet& points, bool plainly,
                                                      size_t threads) const override {
    std::vector<Rational> values(points.dimensions());
    if (cuts_natural_order(points, settings_)) {
      const PlainValue partial =
          partial_p_alpha(settings_, static_cast<u64>(points.coordinates.front()->denominator()));
      for (size_t j = 0; j < values.size(); ++j) values[j] = partial(points, j, j + 1, std::nullopt);
      return values;
    }
    if (!streams(plainly)) return std::nullopt;
    Meter meter("summing over the points", stream_work(settings_));
    const auto merits = streamed_merits(settings_, points, threads, meter);
    parallel_for(values.size(), threads, [&](size_t j, size_t) {
      const std::vector<Rational> factors = settings_.size_factors(j + 1);
      for (size_t s = 0; s < factors.size(); ++s) values[j] = settings_.combine(values[j], factors[s] * merits[j][s]);
    });
    return values;
  }

  /// The errors of unrounded values lie 24 bits or more further down.
  Rational rounded_total(const Rational& total) const override {
    return round_to_bits(total, std::clamp(72 - most_cancelled_bits(settings_), 36, 64));
  }

 private:
  PAlphaSettings settings_;
};

}  // namespace

std::vector<Rational> PAlphaSettings::size_factors(size_t dimensions) const {
  std::vector<Rational> factors(sizes.size(), 1);
  if (normalized && total(dimensions, 1) > 0)
    std::ranges::transform(reciprocal_cbc_bounds(*this, dimensions), factors.begin(), exactly);
  return factors;
}

std::unique_ptr<Criterion> read_p_alpha_criterion(const CriterionInput& input) {
  SettingsReader& settings = input.settings;
  PAlphaSettings p_alpha;
  p_alpha.sizes = input.sample.sizes;

  if (input.sample.start != 0) refuse("the p-alpha criterion measures whole lattices; leave out --start");
  lattice_shape(p_alpha.sizes);
  if (const auto profiles = settings.take("profiles")) return read_lattice_profiles(input, *profiles);
  p_alpha.alpha = settings.count("alpha", 2, 0, kAll);

  static_cast<ProjectionWeights&>(p_alpha) =
      read_projection_weights(settings, settings.take("weights").value_or("product:1/j^2"), input.dimensions);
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

u64 lattice_generator(const Coordinate& coordinate, u64 size) {
  const auto* lattice = dynamic_cast<const LatticeCoordinate*>(&coordinate);
  if (lattice == nullptr) refuse("the p-alpha criterion is for lattices only; choose max, mean or gain");
  if (lattice->shape().modulus % size != 0) {
    refuse("{} of this lattice's {} points do not make a lattice; give -n a size that divides {}", size,
           lattice->shape().modulus, lattice->shape().modulus);
  }
  return lattice->generator() % size;
}

std::vector<u64> leading_generators(const PointSet& points, size_t end, u64 size) {
  std::vector<u64> generators;
  for (size_t j = 0; j < end; ++j) generators.push_back(lattice_generator(*points.coordinates[j], size));
  return generators;
}

bool cuts_natural_order(const PointSet& points, const PAlphaSettings& settings) {
  const auto* lattice = dynamic_cast<const LatticeCoordinate*>(points.coordinates.front().get());
  return lattice != nullptr && lattice->shape().order != LatticeOrder::radical_inverse &&
         settings.sizes.front() < lattice->shape().modulus;
}

void require_p_alpha(const PAlphaSettings& settings) {
  if (settings.alpha != 2 && settings.alpha != 4 && settings.alpha != 6)
    refuse("--alpha must be 2, 4 or 6, not {}", settings.alpha);
  // w(0) is at most pi^2 / 3, and squares of such sums must stay within doubles.
  if (!(settings.total(settings.product.size(), 3.3) < 1e140)) {
    refuse("with these --weights the merit of {} dimensions passes 1e140; use weights that decay",
           settings.product.size());
  }
}

}  // namespace cbs
