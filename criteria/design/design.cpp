#include "criteria/design/design.hpp"

#include <algorithm>
#include <numeric>

#include "criteria/design/exchanges.hpp"
#include "criteria/p_alpha/profiles_cbc.hpp"
#include "criteria/plain/plain_design.hpp"
#include "support/machine/memory.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// Chosen by exact variances under other profiles. Seeded designs depend on every digit.
std::string usual_profiles(size_t dimensions) {
  const auto spread = [&](double total) { return std::min(total / static_cast<double>(dimensions), 0.8); };
  return fmt::format(
      "rough=1:{0:.3g} rough=1:0.3/j^2 rough=1:{1:.3g} smooth=0.5:{0:.3g} smooth=0.5:0.3/j^2:share=0.5 "
      "smooth=1:{2:.3g}:share=0.5 smooth=1.2:0.09:window=2:share=0.2 normal=0.2:{3:.3g}",
      spread(0.3), spread(2), spread(0.02), spread(0.5));
}

/// How many of the first coordinates are a lattice's.
size_t lattice_columns(const PointSet& points) {
  const auto is_other = [](const CoordinatePtr& own) {
    return dynamic_cast<const LatticeCoordinate*>(own.get()) == nullptr;
  };
  return static_cast<size_t>(std::ranges::find_if(points.coordinates, is_other) - points.coordinates.begin());
}

/// The fast CBC while the columns are a lattice's, and from there on the sums over pairs.
class DesignCbc final : public Transformer {
 public:
  DesignCbc(std::span<const LatticeProfile> profiles, std::unique_ptr<Transformer> lattice)
      : profiles_(profiles), n_(profiles.front().settings.modulus()), lattice_(std::move(lattice)) {}

  size_t open(const OpenCoordinate& open) override {
    open_.emplace(open);
    return open.alternatives.count;
  }

  std::optional<Choice> best_of(const Candidates& candidates, double lost) override {
    const OpenCoordinate& open = open_.value();
    if (lattice_columns(open.points) >= open.j && candidates.are_coprime_to(n_)) {
      lattice_->open(open);
      return lattice_->best_of(candidates, lost);
    }
    const PairCosts costs = settled_pairs(open.points, open.j).costs();
    const u64 generator = candidates.size() == 1 ? candidates[0] : cheapest_generator(costs, candidates.list());
    std::vector<u64> places = places_of(*open.alternatives.coordinate(generator), n_);
    if (generator != 0) return Choice{generator, pairs_.value().value_with(places)};
    for (; used_count_ < open.j; ++used_count_) used_.add(places_of(*open.points.coordinates[used_count_], n_));
    places = used_.unused(places, open.j);
    exchange_places(costs, used_, places);
    return Choice{0, pairs_.value().value_with(places), places};
  }

  Rational value(const PointSet& points, size_t j, size_t threads) override {
    if (j < lattice_columns(points)) return lattice_->value(points, j, threads);
    return settled_pairs(points, j).value_with(places_of(*points.coordinates[j], n_));
  }

 private:
  PairMerits& settled_pairs(const PointSet& points, size_t j) {
    if (!pairs_) pairs_.emplace(profiles_);
    pairs_->settle(points, j);
    return *pairs_;
  }

  std::span<const LatticeProfile> profiles_;
  u64 n_;
  std::unique_ptr<Transformer> lattice_;
  std::optional<OpenCoordinate> open_;
  std::optional<PairMerits> pairs_;
  UsedColumns used_{n_};
  size_t used_count_ = 0;
};

class DesignCriterion final : public Criterion, public Transforming {
 public:
  explicit DesignCriterion(std::vector<LatticeProfile> profiles)
      : Criterion({Total::last, Values::rounded, false, false, 1e-9}),
        profiles_(std::move(profiles)),
        n_(profiles_.front().settings.modulus()),
        lattice_(profiles_criterion(profiles_)) {}

  Method method() const override { return static_cast<const Transforming*>(this); }
  double work(size_t j, size_t end, double candidates) const override { return lattice_->work(j, end, candidates); }
  void require_measurable(size_t threads) const override { lattice_->require_measurable(threads); }
  bool divides_points() const override { return fast_cbc().divides_points(); }
  void require_share(size_t ranks) const override { fast_cbc().require_share(ranks); }
  std::unique_ptr<Transformer> transformer(const Team& team) const override {
    return std::make_unique<DesignCbc>(profiles_, fast_cbc().transformer(team));
  }

  /// The generators that are coprime to n come first, and then the others up to n/2.
  std::string stage_names(const OpenCoordinate& open) const override {
    if (open.j < ceil_div(totient(n_), 2)) return Criterion::stage_names(open);
    return open.j < n_ / 2 ? "pair-sums" : "pair-sums, exchanges";
  }

  PlainValue plain() const override {
    return [lattice = lattice_->plain(), pairs = plain_design(profiles_)](const PointSet& points, size_t j, size_t end,
                                                                          const std::optional<Enough>& enough) {
      return (j < lattice_columns(points) ? lattice : pairs)(points, j, end, enough);
    };
  }
  std::vector<Rational> values(const PointSet& points, size_t threads) const override {
    return is_lattice(points) ? lattice_->values(points, threads) : Criterion::values(points, threads);
  }
  std::vector<Rational> plain_values(const PointSet& points, size_t threads) const override {
    return is_lattice(points) ? lattice_->plain_values(points, threads) : Criterion::plain_values(points, threads);
  }

 private:
  const Transforming& fast_cbc() const { return *std::get<const Transforming*>(lattice_->method()); }

  /// Refuses points that are neither a lattice nor a design that fits.
  bool is_lattice(const PointSet& points) const {
    const size_t first = lattice_columns(points);
    if (first == points.dimensions()) return true;
    const auto pairs = static_cast<double>(n_) * static_cast<double>(n_);
    require_memory(16 * pairs * static_cast<double>(profiles_.size()),
                   fmt::format("past dimension {} every pair of points counts, so lower -s", first));
    for (const CoordinatePtr& coordinate : std::span(points.coordinates).subspan(first)) {
      const std::vector<u64> places = places_of(*coordinate, n_);
      if (coordinate->denominator() == n_ && std::set(places.begin(), places.end()).size() == n_) continue;
      refuse(
          "the design criterion is for whole lattices and designs, as they are before any randomization; choose max, "
          "mean or gain");
    }
    return false;
  }

  std::vector<LatticeProfile> profiles_;
  u64 n_;
  std::unique_ptr<Criterion> lattice_;
};

}  // namespace

std::unique_ptr<Criterion> read_design_criterion(const CriterionInput& input) {
  if (input.sample.sizes.size() > 1 || input.sample.start != 0)
    refuse("the design criterion measures one whole set of points; give -n one size, and leave out --start");
  // A table lists only the columns that are searched, and its profiles are for all.
  const size_t all = to_integer(input.settings.canonical().find("dimensions").value_or("")).value_or(input.dimensions);
  std::vector<LatticeProfile> profiles =
      read_lattice_profiles(input, input.settings.take("profiles").value_or(usual_profiles(all)));
  if (std::ranges::any_of(profiles, [](const LatticeProfile& own) { return !own.settings.orders.empty(); }))
    refuse("a design's profiles have every order; leave out order=");
  return std::make_unique<DesignCriterion>(std::move(profiles));
}

}  // namespace cbs
