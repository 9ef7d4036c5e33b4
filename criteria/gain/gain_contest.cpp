// `gain` in stages. Every term is non-negative, so partial sums in doubles are lower bounds. Only a candidate that
// comes through them all is summed again, exactly. For a lattice, the pairs come first, from a table.
#include "criteria/gain/gain_contest.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>

#include "criteria/counting/neighbourhood.hpp"
#include "criteria/gain/lattice_ratios.hpp"
#include "criteria/gain/walsh_bank.hpp"
#include "support/machine/parallel.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

/// Rationals over one denominator, since reducing after every addition would dominate.
struct CommonFractions {
  explicit CommonFractions(const std::vector<Rational>& values) {
    for (const Rational& value : values) whole = lcm(whole, Integer(denominator(value)));
    for (const Rational& value : values) {
      parts.emplace_back(Integer(numerator(value)) * (whole / Integer(denominator(value))));
      rounded.push_back(to_double(value));
    }
  }

  Integer whole = 1;
  std::vector<Integer> parts;
  std::vector<double> rounded;
};

/// The levels bound every k_j, so the cells need not find how deep their values differ.
Scope without_resolution(Scope scope) {
  scope.depth.reset();
  return scope;
}

bool goes_by_ratios(const OpenCoordinate& open, const GainSettings& settings) {
  return open.alternatives.count > 1 && LatticeRatios::serves(settings) &&
         !lattice_generators(open, settings.scope).empty();
}

struct GainContext {
  explicit GainContext(const GainSettings& gain)
      : settings(gain), cache(without_resolution(gain.scope)), bank(gain), level_weights(gain.level_weights()) {
    for (size_t order = 1; order <= gain.scope.order; ++order) counters.emplace_back(gain, order);
  }

  const GainSettings& settings;
  CellCache cache;
  WalshBank bank;
  CommonFractions level_weights;
  std::vector<GainCounter> counters;
  std::optional<LatticeRatios> ratios;
};

class GainContest final : public Contest {
 public:
  GainContest(const OpenCoordinate& open, GainContext& context)
      : context_(context),
        threads_(open.threads),
        neighbourhood_(open, context.settings.scope, context.cache, kAll),
        class_weights_(classify(open)) {
    // The heaviest terms come first, since they part the candidates soonest.
    std::vector<size_t> order(neighbourhood_.companions.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin() + 1, order.end(), [&](size_t a, size_t b) { return weight(a) > weight(b); });
    context.bank.reopen(neighbourhood_.settled);
    const bool by_ratios = goes_by_ratios(open, context.settings);
    const auto looked_up = std::stable_partition(
        order.begin(), order.end(), [&](size_t p) { return !by_ratios || neighbourhood_.companions[p].size() > 1; });
    // The bank is filled from the far end, which stays as it was for the last coordinate, and is read from the near
    // one.
    std::for_each(std::reverse_iterator(looked_up), order.rend(), [&](size_t p) { add_term(p, context); });
    std::ranges::reverse(counted_);

    // A lone candidate goes straight to the exact sum.
    if (open.alternatives.count > 1) {
      if (by_ratios) stages_.push_back({Stage::Kind::ratios, 0, 0});
      add_stages(Stage::Kind::counts, counted_.size(), 1);
      add_stages(Stage::Kind::walsh, context.bank.groups().size(), 4);
    }

    if (by_ratios) prepare_ratios({looked_up, order.end()}, context);
  }

  size_t stages() const override { return stages_.size(); }
  /// With few points, one trial's stage is over sooner than threads can hand it on.
  size_t batch(size_t stage) const override {
    if (stages_[stage].kind == Stage::Kind::ratios) return 256;
    const size_t usual = std::clamp<size_t>(32'000 / context_.settings.scope.sample.largest(), kBatch, 64);
    return std::clamp<size_t>(kept_functions_.size() / (2 * threads_), 1, usual);
  }
  bool takes_all_threads(size_t stage) const override { return stage == stages() && has_long_score(); }
  /// Where one candidate takes long, no thread should be left without one.
  size_t grain() const override { return has_long_score() ? threads_ : 1; }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    kept_functions_.assign(candidates.size(), {});
    kept_bytes_ = 0;
    return fresh_trials(candidates);
  }

  void advance(std::span<Trial> trials, const Cutoffs& cutoffs) override {
    const Stage& stage = stages_[trials.front().stage];
    const bool walsh = stage.kind == Stage::Kind::walsh;
    for (size_t t = 0; t < trials.size(); t += walsh ? kBatch : 1) {
      if (stage.kind == Stage::Kind::ratios) {
        advance_by_ratios(trials[t], cutoffs.lost);
      } else if (walsh) {
        advance_by_walsh(stage, trials.subspan(t, std::min(kBatch, trials.size() - t)), cutoffs.lost);
      } else {
        advance_by_counts(stage, trials[t]);
      }
    }
    for (Trial& trial : trials) ++trial.stage;
  }

  Rational score(const Trial& trial) const override {
    if (trial.stage < stages()) return 0;
    const size_t terms = context_.level_weights.parts.size();
    std::vector<u128> energies(class_weights_.parts.size() * terms);
    if (!context_.bank.groups().empty()) {
      Aligned<u32> functions;
      context_.bank.functions_of(cells_of(trial, context_.bank.bits()), functions);
      add_bank_energies(functions, energies);
      const size_t level_count = context_.settings.level_count();
      for (size_t i = 0; i < energies.size(); ++i) energies[i] >>= i % level_count;
    }
    const auto of_class = [&](size_t p) { return std::span(energies).subspan(class_of_[p] * terms, terms); };
    if (!counted_.empty()) {
      const Cells& cells = cells_of(trial, counted_bits(0, counted_.size()));
      for (const size_t p : counted_) count(p, cells, of_class(p));
    }
    for (size_t i = 0; i < single_energies_.size(); ++i) of_class(0)[i] += single_energies_[i];
    for (const RatioPair& pair : pairs_) ratios_->add_energies(ratio_of(trial, pair), of_class(pair.companion));
    return weighted_sum(energies);
  }

 private:
  /// So many trials read each group of the bank from memory once.
  static constexpr size_t kBatch = 4;
  static constexpr size_t kMostKeptBytes = size_t{48} << 20;

  /// A run of the counted projections, or of the bank's groups.
  struct Stage {
    enum class Kind { ratios, counts, walsh };
    Kind kind;
    size_t begin;
    size_t end;
  };

  struct RatioPair {
    size_t companion;
    /// Of the settled generator.
    u64 inverse;
    double weight;
  };

  /// Whether the exact sum lasts far longer than it takes to gather the threads for it.
  bool has_long_score() const {
    return context_.bank.groups().size() * context_.settings.scope.sample.largest() >= 1 << 20;
  }

  void add_bank_energies(const Aligned<u32>& functions, std::span<u128> energies) const {
    const size_t threads =
        has_long_score() ? std::clamp<size_t>(kMostKeptBytes / energies.size_bytes(), 1, threads_) : 1;
    std::vector<std::vector<u128>> by_thread(threads);
    parallel_for(context_.bank.groups().size(), threads, [&](size_t g, size_t thread) {
      if (thread > 0) by_thread[thread].resize(energies.size());
      context_.bank.add_energies(g, functions, thread > 0 ? by_thread[thread] : energies);
    });
    for (const std::vector<u128>& own : by_thread) std::ranges::transform(own, energies, energies.begin(), std::plus());
  }

  /// The few levels of a pair let thousands of candidates tie, so the sums are kept: reducing one is slow.
  Rational weighted_sum(const std::vector<u128>& energies) const {
    const std::scoped_lock lock(mutex_);
    if (const auto known = known_sums_.find(energies); known != known_sums_.end()) return known->second;
    const std::vector<Integer>& level_weights = context_.level_weights.parts;
    Integer total;
    for (size_t c = 0; c < class_weights_.parts.size(); ++c) {
      Integer sum;
      for (size_t i = 0; i < level_weights.size(); ++i)
        sum += level_weights[i] * Integer(energies[c * level_weights.size() + i]);
      total += sum * class_weights_.parts[c];
    }
    return known_sums_[energies] = ratio(total, class_weights_.whole * context_.level_weights.whole);
  }

  /// Projections of equal weight form a class, whose energies are added before they are weighted.
  std::vector<Rational> classify(const OpenCoordinate& open) {
    const GainSettings& settings = context_.settings;
    const u32 open_base = settings.scope.base_of(*open.points.coordinates[open.j], open.j);
    std::map<std::vector<double>, size_t> classes;
    std::vector<Rational> weights;
    std::vector<double> key;
    std::vector<u32> bases;
    for (const Projection& others : neighbourhood_.companions) {
      key.clear();
      bases.assign(1, open_base);
      for (const size_t j : others) {
        bases.push_back(neighbourhood_.settled[j]->base);
        key.insert(key.end(), {settings.coordinate_weights[j], static_cast<double>(bases.back())});
      }
      const auto entry = classes.try_emplace(key, weights.size());
      if (entry.second) {
        Projection projection = others;
        projection.push_back(open.j);
        weights.push_back(settings.projection_weight(projection, bases));
      }
      class_of_.push_back(entry.first->second);
    }
    return weights;
  }

  double weight(size_t companion) const { return class_weights_.rounded[class_of_[companion]]; }

  void add_term(size_t p, GainContext& context) {
    const Projection& others = neighbourhood_.companions[p];
    if (class_weights_.parts[class_of_[p]] == 0) return;
    if (WalshBank::serves(context.settings, others.size() + 1)) {
      context.bank.add(others, class_of_[p], weight(p));
    } else {
      counted_.push_back(p);
    }
  }

  void prepare_ratios(std::span<const size_t> companions, GainContext& context) {
    if (!context.ratios) context.ratios.emplace(context.settings);
    ratios_ = &*context.ratios;
    for (const size_t p : companions) {
      const Projection& others = neighbourhood_.companions[p];
      if (others.empty()) {
        // Alone, every generator gives the same points.
        single_energies_.resize(context.level_weights.parts.size());
        count(p, cells_of({1}, context.counters.front().bits_read()), single_energies_);
        single_term_ = weight(p) * rounded_value(single_energies_);
      } else {
        pairs_.push_back(
            {p, inverse_mod(neighbourhood_.generators[others.front()], context.settings.scope.sample.largest()),
             weight(p)});
      }
    }
  }

  u64 ratio_of(const Trial& trial, const RatioPair& pair) const {
    const u64 n = context_.settings.scope.sample.largest();
    const u64 product = trial.candidate * pair.inverse;
    return (n & (n - 1)) == 0 ? product & (n - 1) : product % n;
  }

  void advance_by_ratios(Trial& trial, double lost) const {
    trial.lower = single_term_;
    for (auto pair = pairs_.begin(); pair != pairs_.end() && trial.lower <= lost; ++pair)
      trial.lower += pair->weight * ratios_->value(ratio_of(trial, *pair));
  }

  /// Stages lengthen, so that remaking a candidate's column stays a small share of its cost. Among many threads they
  /// stay short, since all wait for the last one of a run.
  void add_stages(Stage::Kind kind, size_t terms, size_t shortest) {
    for (size_t begin = 0; begin < terms;) {
      const size_t end = std::min(terms, begin + std::max(shortest, std::min(begin / 2, 4 * terms / threads_)));
      stages_.push_back({kind, begin, end});
      begin = end;
    }
  }

  const Cells& cells_of(const Trial& trial, size_t bits) const {
    return neighbourhood_.candidates.get(trial.candidate, bits, context_.settings.scope.sample.largest());
  }

  size_t counted_bits(size_t begin, size_t end) const {
    size_t bits = 1;
    for (size_t i = begin; i < end && bits != 0; ++i) {
      const size_t read = context_.counters[neighbourhood_.companions[counted_[i]].size()].bits_read();
      bits = read == 0 ? 0 : std::max(bits, read);
    }
    return bits;
  }

  void count(size_t companion, const Cells& cells, std::span<u128> energies) const {
    const Projection& others = neighbourhood_.companions[companion];
    context_.counters[others.size()].add({neighbourhood_.settled, others, &cells}, energies);
  }

  double rounded_value(std::span<const u128> energies) const {
    double value = 0;
    for (size_t t = 0; t < energies.size(); ++t)
      value += context_.level_weights.rounded[t] * static_cast<double>(energies[t]);
    return value;
  }

  double counted_value(size_t companion, const Cells& cells) const {
    std::vector<u128> energies(context_.level_weights.rounded.size());
    count(companion, cells, energies);
    return weight(companion) * rounded_value(energies);
  }

  void advance_by_counts(const Stage& stage, Trial& trial) const {
    const Cells& cells = cells_of(trial, counted_bits(stage.begin, stage.end));
    for (size_t i = stage.begin; i < stage.end; ++i) trial.lower += counted_value(counted_[i], cells);
  }

  /// Making them costs as much as a dozen groups do, so a candidate that has come far keeps its own.
  const Aligned<u32>& functions_for(const Stage& stage, const Trial& trial, Aligned<u32>& spare) {
    Aligned<u32>& kept = kept_functions_[trial.record];
    if (!kept.empty()) return kept;
    context_.bank.functions_of(cells_of(trial, context_.bank.bits()), spare);
    const size_t bytes = spare.size() * sizeof(u32);
    if (stage.begin > 0 && kept_bytes_.fetch_add(bytes) + bytes <= kMostKeptBytes) kept = spare;
    return spare;
  }

  void advance_by_walsh(const Stage& stage, std::span<Trial> trials, double lost) {
    thread_local std::array<Aligned<u32>, kBatch> spares;
    std::array<const Aligned<u32>*, kBatch> functions{};
    for (size_t t = 0; t < trials.size(); ++t) functions[t] = &functions_for(stage, trials[t], spares[t]);
    for (size_t g = stage.begin; g < stage.end; ++g) {
      for (size_t t = 0; t < trials.size(); ++t) {
        if (trials[t].lower <= lost)
          trials[t].lower += context_.bank.estimate(context_.bank.groups().size() - 1 - g, *functions[t]);
      }
    }
  }

  const GainContext& context_;
  size_t threads_;
  Neighbourhood neighbourhood_;
  std::vector<size_t> class_of_;  // by companion
  CommonFractions class_weights_;
  std::vector<size_t> counted_;  // the companions that the bank does not serve
  LatticeRatios* ratios_ = nullptr;
  double single_term_ = 0;
  std::vector<u128> single_energies_;
  std::vector<RatioPair> pairs_;
  std::vector<Stage> stages_;
  std::vector<Aligned<u32>> kept_functions_;  // by trial
  std::atomic<size_t> kept_bytes_ = 0;
  mutable std::mutex mutex_;
  mutable std::map<std::vector<u128>, Rational> known_sums_;
};

class GainRacer final : public Racer {
 public:
  explicit GainRacer(const GainSettings& settings) : context_(settings) {}
  std::unique_ptr<Contest> open(const OpenCoordinate& open) override {
    return std::make_unique<GainContest>(open, context_);
  }

 private:
  GainContext context_;
};

}  // namespace

std::unique_ptr<Racer> gain_racer(const GainSettings& settings) { return std::make_unique<GainRacer>(settings); }

double walsh_bank_bytes(const GainSettings& settings) {
  double functions = 0;
  for (size_t order = 2; order <= settings.scope.order; ++order) {
    if (!WalshBank::serves(settings, order)) continue;
    const size_t reach = std::min(settings.scope.window(order, 0), settings.coordinate_weights.size());
    functions += choices(reach, order - 1) * std::exp2((order - 1) * settings.levels[order - 1]);
  }
  return 2 * functions * static_cast<double>(settings.scope.sample.largest()) / 8;
}

std::string gain_stages(const OpenCoordinate& open, const GainSettings& settings) {
  if (open.alternatives.count <= 1) return "sum";
  const bool by_ratios = goes_by_ratios(open, settings);
  bool counts = false;
  bool walsh = false;
  for (size_t order = by_ratios ? 3 : 1; order <= std::min(settings.scope.order, open.end); ++order)
    (WalshBank::serves(settings, order) ? walsh : counts) = true;
  return fmt::format("{}{}{}sum", by_ratios ? "ratios, " : "", counts ? "count, " : "", walsh ? "walsh, " : "");
}

}  // namespace cbs
