// Doubles only narrow the field: by FFT for all candidates at once where n is a prime power, and one by one otherwise.
// The few that remain are valued in higher precision, so rounding never picks the winner.
#include "criteria/p_alpha/fast_cbc.hpp"

#include <algorithm>

#include "criteria/p_alpha/cbc_bound.hpp"
#include "criteria/p_alpha/merit_tracker.hpp"
#include "criteria/p_alpha/shortlist.hpp"
#include "support/machine/parallel.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

class FastCbc final : public Transformer {
 public:
  FastCbc(const PAlphaSettings& settings, const Team& team)
      : settings_(settings), lattice_(settings.modulus(), team), tracker_(settings, lattice_) {}

  size_t open(const OpenCoordinate& open) override {
    settle(open.points, open.j);
    // Spread sums use the threads themselves, and ranks must work on the same one at the same time.
    threads_ = lattice_.spread() ? 1 : open.threads;
    by_fft_ = lattice_.cyclic() && open.alternatives.count >= kFewestForFft;
    return by_fft_ || lattice_.spread() || tracker_.indifferent() ? open.alternatives.count : 1;
  }

  std::optional<Choice> best_of(const Candidates& candidates, double lost) override {
    if (tracker_.indifferent()) return best_exactly({candidates[0]});
    if (by_fft_)
      return best_exactly(
          shortlist_by_fft(candidates, std::array{WeightedMerits{&tracker_, *factors_}}, settings_.normalized));
    if (lattice_.spread() || candidates.size() == 1) return best_exactly(candidates.list());
    return best_one_by_one(candidates.list(), lost);
  }

  Rational value(const PointSet& points, size_t j, size_t /*threads*/) override {
    settle(points, j);
    return tracker_.value_with(lattice_generator(*points.coordinates[j], settings_.modulus()), *factors_);
  }

  Rational unrounded_value(const PointSet& points, size_t j) override {
    settle(points, j);
    const std::vector<Rational> merits =
        tracker_.merits_with(lattice_generator(*points.coordinates[j], settings_.modulus()));
    Rational total;
    for (size_t s = 0; s < merits.size(); ++s) total = settings_.combine(total, (*factors_)[s] * merits[s]);
    return total;
  }

 private:
  void settle(const PointSet& points, size_t j) {
    tracker_.settle(leading_generators(points, j, settings_.modulus()));
    factors_ = &known_factors_[j];
    if (factors_->empty()) *factors_ = size_factors(settings_, j + 1);
  }

  std::optional<Choice> best_exactly(const std::vector<u64>& generators) const {
    std::vector<Choice> choices(generators.size());
    parallel_for(choices.size(), threads_, [&](size_t i, size_t) {
      choices[i] = {generators[i], tracker_.value_with(generators[i] % settings_.modulus(), *factors_)};
    });
    if (choices.empty()) return std::nullopt;
    return *std::ranges::min_element(choices, &Choice::beats);
  }

  std::vector<double> rough_bounds(std::span<const u64> generators) const {
    std::vector<std::array<double, 2>> lines;
    for (size_t s = 0; s < factors_->size(); ++s)
      lines.push_back(
          {to_double((*factors_)[s] * tracker_.merits()[s]), to_double((*factors_)[s] * tracker_.slope(s))});
    std::vector<double> bounds(generators.size());
    parallel_for(bounds.size(), threads_, [&](size_t i, size_t) {
      const std::vector<double> sums = tracker_.rough_sums(generators[i]);
      for (size_t s = 0; s < sums.size(); ++s) {
        const double term = lines[s][0] + lines[s][1] * sums[s];
        bounds[i] = settings_.normalized ? std::max(bounds[i], term) : bounds[i] + term;
      }
    });
    return bounds;
  }

  std::optional<Choice> best_one_by_one(const std::vector<u64>& generators, double lost) const {
    const std::vector<double> bounds = rough_bounds(generators);
    const auto leader = static_cast<size_t>(std::ranges::min_element(bounds) - bounds.begin());
    if (bounds[leader] > lost) return std::nullopt;
    lost = std::min(lost, losing_bound(to_double(tracker_.value_with(generators[leader], *factors_))));
    std::vector<u64> close;
    for (size_t i = 0; i < bounds.size(); ++i) {
      if (bounds[i] <= lost || i == leader) close.push_back(generators[i]);
    }
    return best_exactly(close);
  }

  const PAlphaSettings& settings_;
  LatticeBlocks lattice_;
  MeritTracker tracker_;
  std::map<size_t, std::vector<Rational>> known_factors_;  // by coordinate
  std::vector<Rational>* factors_ = nullptr;               // of the open one
  size_t threads_ = 1;
  bool by_fft_ = false;
};

}  // namespace

std::unique_ptr<Transformer> fast_cbc(const PAlphaSettings& settings, const Team& team) {
  return std::make_unique<FastCbc>(settings, team);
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
