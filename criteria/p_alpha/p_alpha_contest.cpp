// Doubles only narrow the field: by FFT for all candidates at once where n is a prime power, and one by one otherwise.
// The few that remain are valued in higher precision, so rounding never picks the winner.
#include "criteria/p_alpha/p_alpha_contest.hpp"

#include <algorithm>

#include "criteria/p_alpha/merit_tracker.hpp"
#include "criteria/p_alpha/shortlist.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

struct PAlphaContext {
  PAlphaContext(const PAlphaSettings& p_alpha, const Team& team)
      : settings(p_alpha), lattice(p_alpha.modulus(), team), tracker(p_alpha, lattice) {}

  const std::vector<Rational>& size_factors(size_t j) {
    factors.resize(std::max(factors.size(), j + 1));
    if (factors[j].empty()) factors[j] = settings.size_factors(j + 1);
    return factors[j];
  }

  const PAlphaSettings& settings;
  LatticeBlocks lattice;
  MeritTracker tracker;
  std::vector<std::vector<Rational>> factors;
};

class PAlphaContest final : public Contest {
 public:
  PAlphaContest(const OpenCoordinate& open, PAlphaContext& context)
      : context_(context),
        tracker_(context.tracker),
        alternatives_(open.alternatives),
        factors_(context.size_factors(open.j)),
        by_fft_(context.lattice.cyclic() && alternatives_.count >= kFewestForFft),
        at_once_(by_fft_ || context.lattice.spread()) {
    for (size_t s = 0; s < factors_.size() && !at_once_ && alternatives_.count > 1; ++s) {
      rough_terms_.push_back(
          {to_double(factors_[s] * tracker_.merits()[s]), to_double(factors_[s] * tracker_.slope(s))});
    }
  }

  size_t stages() const override { return rough_terms_.empty() ? 0 : 1; }
  size_t grain() const override { return at_once_ || tracker_.indifferent() ? alternatives_.count : 1; }

  std::vector<u64> shortlist(const Candidates& candidates) override {
    if (tracker_.indifferent()) return {candidates[0]};
    if (!by_fft_) return candidates.list();
    return shortlist_by_fft(candidates, std::array{WeightedMerits{&context_.tracker, factors_}},
                            context_.settings.normalized);
  }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    // Scores are asked for in no fixed order, and ranks must work on the same sum at the same time.
    for (size_t i = 0; i < candidates.size() && context_.lattice.spread(); ++i)
      tracker_.sums(generator_of(candidates[i]));
    return fresh_trials(candidates);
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
    return tracker_.value_with(generator_of(trial.candidate), factors_);
  }

 private:
  u64 generator_of(u64 candidate) const {
    return lattice_generator(*alternatives_.coordinate(candidate), context_.settings.modulus());
  }

  PAlphaContext& context_;
  const MeritTracker& tracker_;
  Alternatives alternatives_;
  std::vector<Rational> factors_;
  bool by_fft_;
  bool at_once_;
  std::vector<std::array<double, 2>> rough_terms_;
};

class PAlphaEvaluator final : public Evaluator {
 public:
  PAlphaEvaluator(const PAlphaSettings& settings, const Team& team) : context_(settings, team) {}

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

std::unique_ptr<Evaluator> p_alpha_evaluator(const PAlphaSettings& settings, const Team& team) {
  return std::make_unique<PAlphaEvaluator>(settings, team);
}

double p_alpha_bytes(const PAlphaSettings& settings, size_t ranks) {
  // q, an array for each further order, and two of sums; without transforms, the units and the candidates instead.
  const size_t words =
      (starts_wide(settings) ? kWideWords : kNarrowWords) * std::max<size_t>(settings.orders.size(), 1) + 2;
  const bool transforms = prime_of_power(settings.modulus()).has_value();
  double doubles = 0;
  for (const Block& block : lay_out_blocks(settings.modulus())) {
    const auto columns = static_cast<double>(block.spread() ? ceil_div(block.columns, ranks) : 1);
    // Each block keeps the spectrum of w, and the longest needs room for three more.
    const size_t spectra = block.divisor == settings.modulus() ? 4 : 1;
    doubles +=
        columns * static_cast<double>(block.rows * words + (transforms ? spectra * block.padded_rows : block.rows));
    // The rows and columns in hand, and FFTW's tables.
    if (transforms) doubles += 64 * static_cast<double>(block.padded_rows + block.columns);
  }
  return 8 * doubles;
}

}  // namespace cbs
