// Doubles only narrow the field: by FFT for all candidates at once where n is a prime power, and one by one otherwise.
// The few that remain are valued in higher precision, so rounding never picks the winner.
#include "criteria/p_alpha/p_alpha_contest.hpp"

#include <algorithm>

#include "criteria/p_alpha/merit_tracker.hpp"
#include "criteria/p_alpha/shortlist.hpp"

namespace cbs {
namespace {

/// Fewer candidates than this cost less one by one than a transform does.
constexpr size_t kFewestForFft = 32;

struct PAlphaContext {
  explicit PAlphaContext(const PAlphaSettings& p_alpha) : settings(p_alpha), tracker(p_alpha) {}

  const std::vector<Rational>& size_factors(size_t j) {
    factors.resize(std::max(factors.size(), j + 1));
    if (factors[j].empty()) factors[j] = settings.size_factors(j + 1);
    return factors[j];
  }

  const PAlphaSettings& settings;
  MeritTracker tracker;
  std::optional<AllSums> all_sums;
  std::vector<std::vector<Rational>> factors;
};

class PAlphaContest final : public Contest {
 public:
  PAlphaContest(const OpenCoordinate& open, PAlphaContext& context)
      : context_(context),
        tracker_(context.tracker),
        alternatives_(open.alternatives),
        factors_(context.size_factors(open.j)),
        by_fft_(tracker_.blocks().cyclic() && alternatives_.count >= kFewestForFft) {
    for (size_t s = 0; s < factors_.size(); ++s) {
      terms_.push_back({factors_[s] * tracker_.merits()[s], factors_[s] * tracker_.slope(s)});
      rough_terms_.push_back({to_double(terms_[s].constant), to_double(terms_[s].slope)});
    }
  }

  size_t stages() const override { return by_fft_ || alternatives_.count == 1 ? 0 : 1; }
  size_t grain() const override { return by_fft_ || tracker_.indifferent() ? alternatives_.count : 1; }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    if (tracker_.indifferent()) return fresh_trials(candidates.first(1));
    return by_fft_ ? fresh_trials(narrow_by_fft(candidates)) : fresh_trials(candidates);
  }

  void advance(std::span<Trial> trials, const Cutoffs& /*cutoffs*/) override {
    Trial& trial = trials.front();
    const std::vector<double> sums = tracker_.rough_sums(trial.candidate);
    for (size_t s = 0; s < sums.size(); ++s) {
      const double term = rough_terms_[s][0] + rough_terms_[s][1] * sums[s];
      trial.lower = context_.settings.normalized ? std::max(trial.lower, term) : trial.lower + term;
    }
    ++trial.stage;
  }

  Rational score(const Trial& trial) const override {
    if (trial.stage < stages()) return 0;
    return tracker_.value_with(
        lattice_generator(*alternatives_.coordinate(trial.candidate), context_.settings.modulus()), factors_);
  }

 private:
  std::vector<u64> narrow_by_fft(std::span<const u64> candidates) {
    const LatticeBlocks& blocks = tracker_.blocks();
    const bool largest = context_.settings.normalized;
    if (!context_.all_sums) context_.all_sums.emplace(blocks, context_.settings.sizes, tracker_.state());

    std::vector<SizeTerm> terms = terms_;
    const std::vector<Rational> left_out = tracker_.sums(1, true);
    for (size_t s = 0; s < terms.size(); ++s) terms[s].constant += terms[s].slope * left_out[s];
    std::vector<u64> kept = shortlist(candidates, blocks, context_.all_sums->rough(tracker_.state()), terms, largest);

    // A precise transform costs about as much as this many single candidates.
    if (kept.size() <= (tracker_.state().wide() ? 16 : 500)) return kept;
    const auto bits = static_cast<size_t>(tracker_.cancelled_bits()) + 24;
    return shortlist(kept, blocks, context_.all_sums->precise(tracker_.state(), bits), terms_, largest);
  }

  PAlphaContext& context_;
  const MeritTracker& tracker_;
  Alternatives alternatives_;
  std::vector<Rational> factors_;
  bool by_fft_;
  std::vector<SizeTerm> terms_;
  std::vector<std::array<double, 2>> rough_terms_;
};

class PAlphaEvaluator final : public Evaluator {
 public:
  explicit PAlphaEvaluator(const PAlphaSettings& settings) : context_(settings) {}

  std::unique_ptr<Contest> open(const OpenCoordinate& open) override {
    settle(open.points, open.j);
    return std::make_unique<PAlphaContest>(open, context_);
  }

  Rational unrounded_value(const PointSet& points, size_t j) override {
    settle(points, j);
    const std::vector<Rational> merits =
        context_.tracker.merits_with(lattice_generator(*points.coordinates[j], context_.settings.modulus()));
    Rational value;
    for (size_t s = 0; s < merits.size(); ++s)
      value = context_.settings.combine(value, context_.size_factors(j)[s] * merits[s]);
    return value;
  }

 private:
  void settle(const PointSet& points, size_t end) {
    context_.tracker.settle(leading_generators(points, end, context_.settings.modulus()));
  }

  PAlphaContext context_;
};

}  // namespace

std::unique_ptr<Evaluator> p_alpha_evaluator(const PAlphaSettings& settings) {
  return std::make_unique<PAlphaEvaluator>(settings);
}

double p_alpha_bytes(const PAlphaSettings& settings) {
  // Half the points are held: w, q and one array per order, beside the index tables and the transforms.
  const double per_array = starts_wide(settings) ? 32 : 8;
  // But for a power of 2, a transform is padded to twice its length, and FFTW needs as much again.
  const double transforms = is_power_of(2, settings.modulus()) ? 40 : 64;
  return static_cast<double>(settings.modulus()) *
         (per_array * static_cast<double>(settings.orders.size() + 2) + transforms);
}

}  // namespace cbs
