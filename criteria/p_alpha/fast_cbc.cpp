// Doubles only narrow the field: by FFT for all candidates at once, or one by one if they are few.
// The few that remain are valued in higher precision, so rounding never picks the winner.
#include "criteria/p_alpha/fast_cbc.hpp"

#include <algorithm>

#include "criteria/p_alpha/merit_tracker.hpp"
#include "criteria/p_alpha/shortlist.hpp"
#include "criteria/profiles/cbc_bound.hpp"
#include "support/machine/memory.hpp"
#include "support/machine/parallel.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

/// Where n is no prime power, a transform costs about as much as so many single candidates.
constexpr size_t kFewByUnits = 200;

class FastCbc final : public Transformer {
 public:
  FastCbc(const PAlphaSettings& settings, const Team& team)
      : settings_(settings), lattice_(blocks_for(settings, team)), tracker_(settings, *lattice_) {}

  size_t open(const OpenCoordinate& open) override {
    settle(open.points, open.j, open.alternatives.slot);
    // Spread sums use the threads themselves, and ranks must work on the same one at the same time.
    threads_ = lattice_->spread() ? 1 : open.threads;
    by_fft_ = lattice_->cyclic() ? open.alternatives.count >= kFewestForFft
                                 : open.alternatives.count > kFewByUnits && units_fit_;
    return by_fft_ || lattice_->spread() || tracker_.indifferent() ? open.alternatives.count : 1;
  }

  std::optional<Choice> best_of(const Candidates& candidates, double lost) override {
    if (tracker_.indifferent()) return best_exactly({candidates[0]});
    if (by_fft_) {
      const std::array merits{WeightedMerits{&tracker_, *factors_}};
      if (lattice_->cyclic()) return best_exactly(shortlist_by_fft(candidates, merits, settings_.normalized));
      if (!unit_sums_) unit_sums_.emplace(*lattice_);
      return best_exactly(shortlist_by_units(*unit_sums_, candidates.list(), merits, kFewByUnits, threads_));
    }
    if (lattice_->spread() || candidates.size() == 1) return best_exactly(candidates.list());
    return best_one_by_one(candidates.list(), lost);
  }

  Rational value(const PointSet& points, size_t j, size_t /*threads*/) override {
    const u64 last = settle(points, j, settings_.interlacing() - 1);
    return tracker_.value_with(last, *factors_);
  }

  Rational unrounded_value(const PointSet& points, size_t j) override {
    const std::vector<Rational> merits = tracker_.merits_with(settle(points, j, settings_.interlacing() - 1));
    Rational total;
    for (size_t s = 0; s < merits.size(); ++s) total = settings_.combine(total, (*factors_)[s] * merits[s]);
    return total;
  }

 private:
  /// Settles the generators before a slot of coordinate j, and returns the last that the coordinate has.
  u64 settle(const PointSet& points, size_t j, size_t slot) {
    std::vector<u64> generators = leading_generators(points, j + 1, settings_.modulus());
    const u64 last = generators.back();
    generators.resize(j * settings_.interlacing() + slot);
    tracker_.settle(generators);
    factors_ = &known_factors_[j];
    if (factors_->empty()) *factors_ = size_factors(settings_, j + 1);
    return last;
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
    if (std::ranges::min(bounds) > lost) return std::nullopt;
    return best_exactly(close_to_leader(generators, bounds, [&](u64 leader) {
      return std::min(lost, losing_bound(to_double(tracker_.value_with(leader, *factors_))));
    }));
  }

  const PAlphaSettings& settings_;
  std::unique_ptr<Blocks> lattice_;
  MeritTracker tracker_;
  std::optional<UnitSums> unit_sums_;
  std::map<size_t, std::vector<Rational>> known_factors_;  // by coordinate
  std::vector<Rational>* factors_ = nullptr;               // of the open one
  size_t threads_ = 1;
  bool by_fft_ = false;
  /// If not, the candidates are valued one by one, which finds the same.
  bool units_fit_ =
      !lattice_->cyclic() &&
      p_alpha_bytes(settings_, 1) + UnitSums::kBytesOfPoint * static_cast<double>(settings_.modulus()) < memory_limit();
};

}  // namespace

std::unique_ptr<Transformer> fast_cbc(const PAlphaSettings& settings, const Team& team) {
  return std::make_unique<FastCbc>(settings, team);
}

double p_alpha_bytes(const PAlphaSettings& settings, size_t ranks) {
  // q, the weights' own arrays, and two of sums; where n is no prime power, the units and the candidates instead.
  size_t arrays = 1;
  for (const ProjectionWeights* kind : settings.kinds()) arrays += kind->orders.empty() ? 1 : kind->orders.size() - 1;
  if (settings.is_product()) arrays = 1;
  const size_t words = (starts_wide(settings) ? kWideWords : kNarrowWords) * arrays + 2;
  const bool is_cyclic = prime_of_power(settings.modulus()).has_value();
  double doubles = 0;
  for (const Block& block : layout_of(settings)) {
    const auto columns = static_cast<double>(block.spread() ? ceil_div(block.columns, ranks) : 1);
    // Each block keeps the spectrum of w, and the longest needs room for three more.
    const size_t spectra = block.divisor == settings.modulus() ? 4 : 1;
    doubles +=
        columns * static_cast<double>(block.rows * words + (is_cyclic ? spectra * block.padded_rows : block.rows));
    // The rows and columns in hand, and FFTW's tables.
    if (is_cyclic) doubles += 64 * static_cast<double>(block.padded_rows + block.columns);
  }
  return 8 * doubles;
}

}  // namespace cbs
