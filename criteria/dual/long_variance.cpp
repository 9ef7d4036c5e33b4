#include "criteria/dual/long_variance.hpp"

#include "criteria/dual/digit_beam.hpp"
#include "criteria/plain/plain_dual.hpp"
#include "criteria/profiles/weight_profile.hpp"
#include "support/machine/meter.hpp"
#include "support/numbers/random.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// More prefixes of a column than this find no better one, so a wider beam keeps more matrices instead.
constexpr size_t kWidestColumn = 128;

struct DualPath {
  /// The sum of the values at its sizes.
  double value = 0;
  TriangularColumns columns{};
  /// The same with what its last column leaves to later sizes.
  double rank = 0;
};

class DualSearcher final : public BeamSearcher {
 public:
  DualSearcher(const Beaming& first, const DualSettings& settings)
      : first_(first), settings_(settings), bank_(settings.last_size) {}

  void open(const OpenBeam& open) override {
    is_early_ = open.first_slot < settings_.first_size;
    if (is_early_ && !early_) early_ = first_.searcher();
    if (is_early_) return early_->open(open);
    settle(open.points, open.j);
    shape_ = open.shape;
    first_column_ = open.first_slot - 1;
    start_.value = value_of(start_.columns, first_column_, open.threads);
    dealt_ = extended({start_}, first_column_, matrices_of_part() * shape_.parts, open.threads);
  }

  BeamResult best_of(size_t part, size_t threads) const override {
    if (is_early_) return early_->best_of(part, threads);
    std::vector<DualPath> paths;
    for (size_t i = part % dealt_.size(); i < dealt_.size(); i += shape_.parts) paths.push_back(dealt_[i]);
    for (size_t c = first_column_ + 1; c < settings_.last_size; ++c)
      paths = extended(paths, c, matrices_of_part(), threads);
    BeamResult result{{}, paths.front().value / sizes()};
    for (size_t c = first_column_; c < settings_.last_size; ++c) {
      u64& number = result.coefficients.emplace_back(1);
      for (size_t l = 0; l < c; ++l) number |= u64{paths.front().columns[c] >> l & 1} << (c - l);
    }
    return result;
  }

  Rational score(const BeamResult& result) override {
    return is_early_ ? early_->score(result) : exactly(result.lower);
  }

  Rational value(const PointSet& points, size_t j, size_t threads) override {
    settle(points, j);
    return exactly(value_of(start_.columns, settings_.last_size, threads) / sizes());
  }

 private:
  double sizes() const { return static_cast<double>(models_.size()); }
  const LightModel& model_of(size_t column) const { return models_[column + 1 - settings_.first_size]; }
  size_t matrices_of_part() const { return ceil_div(shape_.width, shape_.parts * kWidestColumn); }

  void settle(const PointSet& points, size_t j) {
    j_ = j;
    bank_.settle(std::span(points.coordinates).first(j));
    start_ = {0, triangular_columns(*points.coordinates[j], settings_.last_size)};
    models_.clear();
    for (size_t m = settings_.first_size; m <= settings_.last_size; ++m) models_.emplace_back(settings_, j, m);
  }

  /// The sum over the sizes that the columns below `end` decide.
  double value_of(const TriangularColumns& columns, size_t end, size_t threads) const {
    double sum = 0;
    for (size_t c = settings_.first_size - 1; c < end; ++c)
      sum += model_of(c).value(
          survivors(bank_.light_vectors(std::span(columns).first(c), model_of(c), threads), columns[c]));
    return sum;
  }

  /// The best `kept` of the paths with one more column, the best first.
  std::vector<DualPath> extended(const std::vector<DualPath>& paths, size_t c, size_t kept, size_t threads) const {
    const LightModel& model = model_of(c);
    const auto scattered = static_cast<u32>(RandomKey(j_)[c].below(u64{1} << c));
    std::vector<DualPath> longer;
    for (const DualPath& path : paths) {
      const std::vector<LightVector> vectors = bank_.light_vectors(std::span(path.columns).first(c), model, threads);
      const std::vector<u32> columns =
          best_columns(vectors, model, c, scattered, std::min(shape_.width, kWidestColumn));
      for (const u32 column : std::span(columns).first(std::min(kept, columns.size()))) {
        DualPath& next = longer.emplace_back(path);
        next.columns[c] = column;
        const LevelCounts counts = survivors(vectors, column);
        next.rank = path.value + model.cost(counts);
        next.value += model.value(counts);
      }
    }
    std::ranges::stable_sort(longer, {}, &DualPath::rank);
    longer.resize(std::min(kept, longer.size()));
    return longer;
  }

  const Beaming& first_;
  const DualSettings& settings_;
  /// Made on first use: its arrays are large, and a table that is only lengthened needs none.
  std::unique_ptr<BeamSearcher> early_;
  bool is_early_ = false;
  DualBank bank_;
  size_t j_ = 0;
  std::vector<LightModel> models_;  // by size
  BeamShape shape_;
  size_t first_column_ = 0;
  DualPath start_;
  std::vector<DualPath> dealt_;
};

class LongVarianceCriterion final : public Criterion, public Beaming {
 public:
  LongVarianceCriterion(std::unique_ptr<Criterion> first, const DualSettings& settings)
      : Criterion({Total::sum, Values::rounded, true, false, 1e-12}), first_(std::move(first)), settings_(settings) {}

  Method method() const override { return static_cast<const Beaming*>(this); }
  PlainValue plain() const override { return plain_dual(settings_); }
  void require_measurable(size_t /*threads*/) const override {}
  double work(size_t j, size_t /*end*/, double /*candidates*/) const override {
    return static_cast<double>(settings_.last_size + 1 - settings_.first_size) * column_work(j);
  }

  std::vector<BeamStage> stages() const override {
    std::vector<BeamStage> all = early().stages();
    all.push_back({settings_.first_size, settings_.last_size + 1, "dual-beam", "128", kWidestColumn});
    return all;
  }
  void require_feasible(size_t threads) const override { early().require_feasible(threads); }
  double beam_work(size_t j, size_t first_slot, BeamShape shape) const override {
    if (first_slot < settings_.first_size) return early().beam_work(j, first_slot, shape);
    const double digits = 4 * settings_.vectors * static_cast<double>(std::min(shape.width, kWidestColumn)) / 3;
    return static_cast<double>((settings_.last_size + 1 - first_slot) * ceil_div(shape.width, kWidestColumn)) *
           (column_work(j) + digits);
  }
  std::unique_ptr<BeamSearcher> searcher() const override { return std::make_unique<DualSearcher>(early(), settings_); }

 private:
  const Beaming& early() const { return *std::get<const Beaming*>(first_->method()); }

  /// That of finding one column's vectors, in the unit of the transforms.
  double column_work(size_t j) const {
    const auto earlier = static_cast<double>(j);
    return 30 * earlier + (j < settings_.triple_dimensions ? 8 * earlier * earlier : 0) + 50 * settings_.vectors;
  }

  std::unique_ptr<Criterion> first_;
  DualSettings settings_;
};

TermValues read_shares(SettingsReader& settings) {
  const std::string text = settings.take("dual-shares").value_or("0.2 1.5 0.2 1.5");
  const std::vector<std::string_view> items = split(text);
  if (items.size() != 4)
    refuse(
        "--dual-shares takes four weights: of smooth pairs, pairs with jumps, smooth triples and triples with jumps");
  TermValues shares{};
  for (size_t i = 0; i < items.size(); ++i)
    shares.at(i / 2).at(i % 2) = parse_within(items[i], "a weight in --dual-shares", i < 2 ? 0.001 : 0, 1000);
  settings.record("dual-shares", join(items, " "));
  return shares;
}

}  // namespace

std::optional<DualSettings> read_dual_settings(SettingsReader& settings, const Sample& sample) {
  constexpr u64 kMostTransformed = u64{1} << kMostVarianceColumns;
  const auto asked = settings.take("dual-from");
  if (!asked && sample.largest() <= kMostTransformed) return std::nullopt;
  const u64 from = parse_count(asked.value_or("2^21"), "--dual-from", 8, 2 * kMostTransformed);
  if (!std::has_single_bit(from)) refuse("--dual-from must be a power of 2, not {}", from);
  // A table lends these even where it is measured at smaller sizes.
  SettingsReader unrecorded(settings.given());
  SettingsReader& reader = from <= sample.largest() ? settings : unrecorded;
  for (const char* key : {"dual-vectors", "triple-dimensions", "dual-shares"}) settings.take(key);
  reader.record("dual-from", std::to_string(from));
  const DualSettings dual{floor_log(2, from), floor_log(2, sample.largest()),
                          static_cast<double>(reader.count("dual-vectors", 2000, 16, 1'000'000)),
                          reader.count("triple-dimensions", 1111, 1, kMostDimensions), read_shares(reader)};
  return from <= sample.largest() ? std::optional(dual) : std::nullopt;
}

std::unique_ptr<Criterion> long_variance_criterion(std::unique_ptr<Criterion> first, const DualSettings& settings) {
  return std::make_unique<LongVarianceCriterion>(std::move(first), settings);
}

TermValues term_variances(const PointSet& points, const DualSettings& settings, size_t m, size_t threads) {
  DualBank bank(m);
  TermValues sums{};
  const auto dimensions = static_cast<double>(points.dimensions());
  Meter meter("finding dual vectors", dimensions * dimensions / 2);
  for (size_t j = 1; j < points.dimensions(); ++j) {
    bank.settle(std::span(points.coordinates).first(j));
    const LightModel model(settings, j, m);
    const TriangularColumns columns = triangular_columns(*points.coordinates[j], m);
    const LevelCounts counts =
        survivors(bank.light_vectors(std::span(columns).first(m - 1), model, threads), columns[m - 1]);
    for (size_t order = 2; order <= 3; ++order) {
      for (size_t decay = 0; decay < kDualDecays.size(); ++decay)
        sums[order - 2][decay] += model.variance(counts, order, decay);
    }
    meter.add(static_cast<double>(j));
  }
  return sums;
}

}  // namespace cbs
