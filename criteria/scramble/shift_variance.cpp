#include "criteria/scramble/shift_variance.hpp"

#include "criteria/plain/plain_shift_variance.hpp"
#include "criteria/profiles/variance_value.hpp"
#include "criteria/scramble/row_search.hpp"
#include "support/machine/memory.hpp"
#include "support/machine/meter.hpp"

namespace cbs {
namespace {

/// The share of the criterion that all the rows which are left unsearched may cost together.
constexpr double kNeglected = 2e-3;

/// What the rounding of doubles can add to a variance, over the largest gamma.
constexpr double kRoughFloor = 0x1p-56;

/// What rounding to 106 bits can add to one, over its largest term.
constexpr double kPreciseError = 0x1p-101;

class ScrambleSearcher final : public BeamSearcher {
 public:
  explicit ScrambleSearcher(const ShiftSettings& settings) : settings_(settings) {}

  void open(const OpenBeam& open) override {
    exact_.reset();
    if (!products_) rows_.emplace(products_.emplace(settings_, false));
    Products& products = products_.value();
    const Products::Layer before = products.before(open.points, open.j, open.threads);
    const ShiftVariances with =
        products.variances(before, products.from(open.points, open.j, open.end, open.threads), open.j, open.threads);
    const Products::Layer after = products.from(open.points, open.j + 1, open.end, open.threads);
    const ShiftVariances without = products.variances(before, after, open.j, open.threads);
    const ShiftVariances factors = factors_for(products, with, open.j);
    standing_ = {open.construction.coefficients[open.j], 0};
    for (size_t p = 0; p < factors.size(); ++p) {
      for (size_t m = 0; m < factors[p].size(); ++m) standing_.cost += factors[p][m] * (with[p][m] - without[p][m]);
    }
    negligible_ = kNeglected / static_cast<double>(open.end);
    rows_.value().prepare(*matrix_of(*open.construction.net->coordinate(open.j)), open.j, before, after, factors,
                          open.threads);
  }

  BeamResult best_of(size_t part, size_t threads) const override {
    const RowSearch::Found found = rows_.value().best_rows(part, negligible_, threads);
    // A row that is best for its own term may cost the later ones more, so the scramble in place stays in the running.
    const RowSearch::Found& better = found.cost < standing_.cost ? found : standing_;
    return {better.coefficients, std::max(better.cost, 0.0)};
  }

  Rational score(const BeamResult& result) override { return exactly(result.lower); }

  Rational value(const PointSet& points, size_t j, size_t threads) override {
    rows_.reset();
    products_.reset();
    if (!exact_) exact_.emplace(settings_, true);
    const Products::Layer empty(settings_.profiles.size());
    return exactly(settings_.value(j, exact_->variances(exact_->before(points, j + 1, threads), empty, j, threads)));
  }

 private:
  /// The tangent of the mean of the logarithms.
  ShiftVariances factors_for(const Products& products, const ShiftVariances& variances, size_t j) const {
    ShiftVariances factors(variances.size(), std::vector<double>(settings_.columns() + 1));
    double weights = 0;
    for (size_t p = 0; p < factors.size(); ++p) {
      if (!products.is_active(p, j)) continue;
      const double floor =
          ShiftSettings::kFloor +
          (products.is_precise(p) ? 0 : kRoughFloor * std::ranges::max(settings_.profiles[p].weights.product));
      for (size_t m = 1; m < factors[p].size(); ++m) {
        weights += settings_.weight(p, m);
        factors[p][m] = settings_.weight(p, m) / (std::max(variances[p][m], 0.0) + floor);
      }
    }
    for (std::vector<double>& own : factors) {
      for (double& factor : own) factor = factor > 0 ? factor / weights : 0;
    }
    return factors;
  }

  const ShiftSettings& settings_;
  /// Choosing and valuing take turns, and each has large arrays.
  std::optional<Products> products_;
  std::optional<RowSearch> rows_;
  std::optional<Products> exact_;
  RowSearch::Found standing_;
  double negligible_ = 0;
};

class ShiftVarianceCriterion final : public Criterion, public Beaming {
 public:
  ShiftVarianceCriterion(ShiftSettings settings, size_t dimensions)
      : Criterion({Total::last, Values::rounded, false, true, 1e-13}),
        settings_(std::move(settings)),
        dimensions_(dimensions) {}

  Method method() const override { return static_cast<const Beaming*>(this); }
  PlainValue plain() const override { return plain_shift_variance(settings_); }
  /// A variance is what remains of terms that cancel, so the smaller it is, the more their roundings count.
  std::vector<double> roundings(const PointSet& points, size_t threads) const override {
    Products products(settings_, true);
    const Products::Layer empty(settings_.profiles.size());
    std::vector<double> found;
    for (size_t j = 0; j < points.dimensions(); ++j) {
      ShiftVariances variances = products.variances(products.before(points, j + 1, threads), empty, j, threads);
      const double value = settings_.value(j, variances);
      for (size_t p = 0; p < variances.size(); ++p) {
        const ProjectionWeights& weights = settings_.profiles[p].weights;
        const auto largest_term = static_cast<double>(weights.total(std::min(j + 1, weights.product.size()), 1));
        for (double& variance : variances[p]) variance = std::max(variance, 0.0) + kPreciseError * largest_term;
      }
      found.push_back(traits.rounding + (value > 0 ? settings_.value(j, variances) / value - 1 : 0));
    }
    return found;
  }
  void require_measurable(size_t /*threads*/) const override { require_memory(Products::bytes(settings_, 0), kRemedy); }
  /// In points of a profile.
  double work(size_t j, size_t /*end*/, double /*candidates*/) const override {
    double total = 1;
    for (const ShiftProfile& profile : settings_.profiles)
      total += j < profile.dimensions ? std::ldexp(1.0, static_cast<int>(profile.columns)) : 0;
    return total;
  }

  std::vector<BeamStage> stages() const override { return {{0, kScrambleRows + 1, "starts", "1", 1}}; }
  void require_feasible(size_t /*threads*/) const override {
    require_memory(Products::bytes(settings_, dimensions_), kRemedy);
  }
  /// The first coordinates have more precision, and more rows that matter.
  double beam_work(size_t j, size_t /*first_slot*/, BeamShape shape) const override {
    return work(j, j + 1, 1) * (j < 8 ? 3 : 1) * (1 + static_cast<double>(shape.parts));
  }
  std::unique_ptr<BeamSearcher> searcher() const override { return std::make_unique<ScrambleSearcher>(settings_); }

 private:
  static constexpr std::string_view kRemedy = "use fewer points or profiles, or limit their points= or dimensions=";

  ShiftSettings settings_;
  size_t dimensions_;
};

}  // namespace

std::unique_ptr<Criterion> read_shift_variance_criterion(const CriterionInput& input) {
  return std::make_unique<ShiftVarianceCriterion>(read_shift_settings(input.settings, input.sample, input.dimensions),
                                                  input.dimensions);
}

ShiftVariances shift_variances(const ShiftSettings& settings, const PointSet& points, size_t threads) {
  Products products(settings, true);
  Meter meter("valuing coordinates", static_cast<double>(points.dimensions()));
  for (size_t j = 1; j < points.dimensions(); ++j, meter.add(1)) products.before(points, j, threads);
  return products.variances(products.before(points, points.dimensions(), threads),
                            Products::Layer(settings.profiles.size()), 0, threads);
}

}  // namespace cbs
