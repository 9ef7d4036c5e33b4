#include "criteria/p_alpha/shortlist.hpp"
#include "criteria/methods/open_coordinate.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace cbs {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Bounds on the value for every rotation, from one set of sums.
class RotationBounds {
 public:
  RotationBounds(std::span<const WeightedMerits> merits, bool largest, int spare_bits) : largest_(largest) {
    std::vector<Rational> constants;
    for (const auto& [tracker, factors] : merits) {
      const std::vector<AllSums::AtSize>& sums = tracker->all_sums(spare_bits);
      for (size_t s = 0; s < sums.size(); ++s) {
        const Rational slope = factors[s] * tracker->slope(s);
        terms_.push_back({sums[s].block, sums[s].sums, 0, to_double(slope), to_double(slope) * sums[s].error});
        if (largest) constants.push_back(factors[s] * tracker->merits()[s] + slope * sums[s].left_out);
      }
    }
    // What all rotations have in common is left out, since it would only take bits.
    const Rational common = largest ? *std::ranges::max_element(constants) : 0;
    rounding_ = 0x1p-53 * static_cast<double>(std::max<size_t>(64, 2 * terms_.size()));
    for (size_t t = 0; t < constants.size(); ++t) {
      terms_[t].constant = to_double(constants[t] - common);
      terms_[t].error += rounding_ * std::fabs(terms_[t].constant);
    }
    std::ranges::stable_sort(terms_, {}, [](const Term& term) { return term.block->divisor; });
    short_terms_ =
        static_cast<size_t>(std::ranges::count_if(terms_, [](const Term& term) { return !term.block->spread(); }));
  }

  /// Calls visit(column, thread, bounds) for this rank's columns. `side` is -1 for lower bounds and 1 for upper ones.
  template <class Visit>
  void for_each_column(const Blocks& lattice, double side, Visit visit) const {
    const std::span<const Term> short_terms = std::span(terms_).first(short_terms_);
    const std::span<const Term> spread_terms = std::span(terms_).subspan(short_terms_);
    const Block& longest_short = short_terms.empty() ? lattice.all().front() : *short_terms.back().block;
    std::vector<double> of_short(longest_short.length, largest_ ? -kInfinity : 0);
    combine(short_terms, 0, side, 1, of_short.data());
    if (spread_terms.empty()) return visit(0, 0, of_short);

    const Block& longest = *terms_.back().block;
    std::vector<std::vector<double>> bounds(lattice.team().threads, std::vector<double>(longest.rows));
    lattice.for_each_column(longest, [&](size_t column, size_t thread) {
      const Block& first = *spread_terms.front().block;
      const std::span<double> own = bounds[thread];
      repeat_into(longest_short, of_short.data(), first, column, own.first(first.rows_in(column)));
      combine(spread_terms, column, side, first.rows_in(column), own.data());
      visit(column, thread, own.first(longest.rows_in(column)));
    });
  }

  /// Rotations of one class surely tie: if no larger size can be the worst, the value depends only on the generator
  /// modulo a smaller one. The class is that size's term, and the rotation there.
  std::pair<size_t, u64> class_of(size_t column, size_t row, double lower) const {
    const u64 rotation = column + row * terms_.back().block->columns;
    size_t t = terms_.size() - 1;
    for (; largest_ && t > 0; --t) {
      const Block& block = *terms_[t].block;
      const size_t place =
          block.spread() ? block.place_of(column) - block.offset + row % block.rows : rotation % block.length;
      if (bound(terms_[t], terms_[t].sums[place], 1) >= lower) break;
    }
    return {t, rotation % terms_[t].block->length};
  }

 private:
  struct Term {
    const Block* block;
    const double* sums;
    double constant;
    double slope;
    double error;
  };

  double bound(const Term& term, double sum, double side) const {
    const double added = term.slope * sum;
    return term.constant + added + side * (term.error + rounding_ * std::fabs(added));
  }

  /// Takes the terms into the bounds of a column, of which so many rows are `known` and the rest repeat them.
  void combine(std::span<const Term> terms, size_t column, double side, size_t known, double* out) const {
    for (const Term term : terms) {
      const size_t rows = term.block->rows_in(column);
      for (; known < rows; known = std::min(2 * known, rows))
        std::copy_n(out, std::min(known, rows - known), out + known);
      const double* sums = term.sums + (term.block->place_of(column) - term.block->offset);
      if (largest_) {
        for (size_t row = 0; row < rows; ++row) out[row] = std::max(out[row], bound(term, sums[row], side));
      } else {
        for (size_t row = 0; row < rows; ++row) out[row] += bound(term, sums[row], side);
      }
    }
  }

  bool largest_;
  std::vector<Term> terms_;  // by increasing size
  size_t short_terms_;
  /// Covers the roundings between the sums and a bound.
  double rounding_;
};

/// The rotations that are still in the running.
class Contenders {
 public:
  Contenders(const Blocks& lattice, const Candidates& candidates)
      : lattice_(lattice),
        block_(lattice.all().back()),
        team_(lattice.team_of(block_)),
        candidates_(candidates),
        beaten_(block_.end_column - block_.first_column) {}

  /// Strikes out those that lose by these bounds. Returns the generators of the rest, unless they are more than `most`.
  std::optional<std::vector<u64>> narrow(const RotationBounds& bounds, size_t most) {
    const double cutoff = least_upper_bound(bounds);
    std::vector<Classes> found(team_.threads);
    bounds.for_each_column(lattice_, -1, [&](size_t column, size_t thread, std::span<const double> lower) {
      Beaten& beaten = beaten_[column - block_.first_column];
      if (beaten.all || std::ranges::none_of(lower, [&](double value) { return value <= cutoff; })) {
        beaten = {true, {}};
        return;
      }
      beaten.rows.resize(lower.size());
      for (size_t row = 0; row < lower.size(); ++row) {
        if (lower[row] > cutoff) beaten.rows[row] = true;
        if (beaten.rows[row] || found[thread].size() > most) continue;
        const u64 generator = lattice_.generator_turning(block_, column, row);
        if (candidates_.contains(generator)) note(found[thread], bounds.class_of(column, row, lower[row]), generator);
      }
    });

    std::vector<u64> own;
    for (const Classes& classes : found) {
      for (const auto& [key, generator] : classes) own.insert(own.end(), {key.first, key.second, generator});
    }
    const std::vector<u64> all = team_.peers->gather(own);
    Classes classes;
    for (size_t i = 0; i < all.size(); i += 3) note(classes, {all[i], all[i + 1]}, all[i + 2]);
    if (classes.size() > most) return std::nullopt;
    std::vector<u64> kept;
    for (const auto& entry : classes) kept.push_back(entry.second);
    std::ranges::sort(kept);
    return kept;
  }

 private:
  /// The smallest generator of each.
  using Classes = std::map<std::pair<size_t, u64>, u64>;
  /// Of one column.
  struct Beaten {
    bool all = false;
    std::vector<bool> rows;
  };

  static void note(Classes& classes, std::pair<size_t, u64> key, u64 generator) {
    u64& smallest = classes.try_emplace(key, generator).first->second;
    smallest = std::min(smallest, generator);
  }

  double least_upper_bound(const RotationBounds& bounds) const {
    std::vector<double> least(team_.threads, kInfinity);
    bounds.for_each_column(lattice_, 1, [&](size_t column, size_t thread, std::span<const double> upper) {
      const Beaten& beaten = beaten_[column - block_.first_column];
      double own = least[thread];
      for (size_t row = 0; row < upper.size() && !beaten.all; ++row) {
        if (upper[row] >= own || (!beaten.rows.empty() && beaten.rows[row])) continue;
        if (candidates_.contains(lattice_.generator_turning(block_, column, row))) own = upper[row];
      }
      least[thread] = own;
    });
    std::array negated{-std::ranges::min(least)};
    team_.peers->keep_largest(negated);
    return -negated[0];
  }

  const Blocks& lattice_;
  const Block& block_;
  const Team& team_;
  const Candidates& candidates_;
  std::vector<Beaten> beaten_;
};

}  // namespace

std::vector<u64> shortlist_by_fft(const Candidates& candidates, std::span<const WeightedMerits> merits, bool largest) {
  const MeritTracker& first = *merits.front().tracker;
  Contenders contenders(first.lattice(), candidates);
  // A more precise transform costs about as much as so many single candidates.
  const size_t few = first.wide() ? 16 : 48;
  for (const int spare_bits : {0, 14}) {
    if (auto kept = contenders.narrow(RotationBounds(merits, largest, spare_bits), few)) return std::move(*kept);
  }
  return contenders.narrow(RotationBounds(merits, largest, 36), ~size_t{0}).value_or(std::vector<u64>());
}

std::vector<u64> shortlist_by_units(UnitSums& sums, std::vector<u64> generators, std::span<const WeightedMerits> merits,
                                    size_t few, size_t threads) {
  // There is one size, so the sums alone rank the candidates, however small their weights.
  std::vector<Rational> slopes;
  for (const auto& [tracker, factors] : merits) slopes.push_back(factors.front() * tracker->slope(0));
  const Rational steepest = std::ranges::max(slopes);
  for (const int spare_bits : {0, 14, 36}) {
    std::vector<UnitSums::Term> terms;
    for (size_t p = 0; p < merits.size(); ++p)
      terms.push_back(merits[p].tracker->unit_term(to_double(slopes[p] / steepest), spare_bits));
    generators = close_to_leader(generators, sums.lower_bounds(terms, generators, threads), [&](u64 leader) {
      double total = 0;
      for (size_t p = 0; p < merits.size(); ++p)
        total += terms[p].weight * to_double(merits[p].tracker->sums(leader).front());
      return losing_bound(total);
    });
    if (generators.size() <= few) break;
  }
  return generators;
}

std::vector<u64> close_to_leader(std::span<const u64> generators, std::span<const double> bounds,
                                 const std::function<double(u64)>& limit) {
  const auto leader = static_cast<size_t>(std::ranges::min_element(bounds) - bounds.begin());
  const double lost = limit(generators[leader]);
  std::vector<u64> close;
  for (size_t i = 0; i < bounds.size(); ++i) {
    if (bounds[i] <= lost || i == leader) close.push_back(generators[i]);
  }
  return close;
}

}  // namespace cbs
