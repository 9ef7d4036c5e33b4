#include "criteria/max/standings.hpp"

#include "criteria/counting/histogram_simd.hpp"
#include "criteria/counting/small_base_simd.hpp"

namespace cbs {

u64 count_one_shape(const Neighbourhood& neighbourhood, u64 points, const Cells& candidate, const Suspect& suspect) {
  std::array<const u32*, 3> columns{};
  size_t order = 0;
  for (const size_t j : neighbourhood.companions[suspect.companion])
    columns[order++] = neighbourhood.settled[j]->bits.data();
  columns[order] = candidate.bits.data();
  const auto used = std::span(columns).first(order + 1);
  if (candidate.base == 2) return count_shape(used, suspect.k, points);
  u64 found = 0;
  count_in_small_base(used, candidate.base, suspect.k, {&points, 1}, [&](size_t, u64 pairs) { found = pairs; });
  return found;
}

u64 count_one_shape(const Neighbourhood& neighbourhood, u64 points, u64 candidate, const Suspect& suspect) {
  const size_t bits = suspect.k[neighbourhood.companions[suspect.companion].size()];
  return count_one_shape(neighbourhood, points, neighbourhood.candidates.get(candidate, bits, points), suspect);
}

void Standings::enter(size_t trials) {
  records_.clear();
  records_.resize(trials);
}

void Standings::note_screening(const Level& level, Trial& trial, u64 pairs) {
  const double value = CbValue::approximate_at(level.cells, pairs, level.points);
  if (value <= trial.lower) return;
  trial.lower = value;
  records_[trial.record].screened_at = &level;
  records_[trial.record].pairs = pairs;
}

void Standings::note_count(Trial& trial, CbValue value) {
  std::unique_ptr<CbValue>& largest = records_[trial.record].counted;
  if (!largest) largest = std::make_unique<CbValue>(floor_);
  trial.lower = std::max(trial.lower, value.approximate());
  if (*largest < value) *largest = std::move(value);
}

CbValue Standings::bound_of(const Trial& trial) const {
  const Record& record = records_[trial.record];
  const CbValue& counted = record.counted ? *record.counted : floor_;
  const Level* level = record.screened_at;
  return level == nullptr ? counted : std::max(counted, CbValue(level->cells, record.pairs, level->points));
}

}  // namespace cbs
