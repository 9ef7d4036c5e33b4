// What the stages of `max` have found out about each trial.
#pragma once

#include "criteria/counting/neighbourhood.hpp"
#include "criteria/criterion.hpp"

namespace cbs {

/// The shapes of one |k|, at one size.
struct Level {
  size_t size_index;
  u64 points;
  size_t digits;
  u64 cells;
};

/// A shape of the open coordinate and one companion, with the candidate's bits last.
struct Suspect {
  size_t companion;
  Shape k;
  bool operator==(const Suspect&) const = default;
};

/// M_b(k) of a candidate with one companion, where a count of every shape would be too much.
u64 count_one_shape(const Neighbourhood& neighbourhood, u64 points, const Cells& candidate, const Suspect& suspect);
u64 count_one_shape(const Neighbourhood& neighbourhood, u64 points, u64 candidate, const Suspect& suspect);

class Standings {
 public:
  /// No candidate is below this.
  void raise_floor(const CbValue& value) { floor_ = std::max(floor_, value); }
  const CbValue& floor() const { return floor_; }
  /// Forgets earlier trials.
  void enter(size_t trials);

  /// The level must outlive the trial. A bound that doubles cannot tell from the last one is dropped, which is safe:
  /// the count finds it again.
  void note_screening(const Level& level, Trial& trial, u64 pairs);
  void note_count(Trial& trial, CbValue value);
  CbValue bound_of(const Trial& trial) const;

 private:
  /// Most trials end at their screening, so that is all that most records hold.
  struct Record {
    const Level* screened_at = nullptr;
    u64 pairs = 0;
    std::unique_ptr<CbValue> counted;
  };

  CbValue floor_;
  std::vector<Record> records_;  // by trial
};

}  // namespace cbs
