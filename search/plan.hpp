// A search is a fixed list of steps. The winners of the steps so far determine everything else, so they are all that
// a checkpoint or another rank needs.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "search/spaces/search_space.hpp"

namespace cbs {

struct Choice {
  u64 candidate = 0;
  Rational score;

  /// The tie rule: the smaller score, and among equals the smaller candidate.
  bool beats(const Choice& other) const {
    return score != other.score ? score < other.score : candidate < other.candidate;
  }
  bool operator==(const Choice&) const = default;
};

/// The coordinates chosen so far, with their latest values.
struct Outcome {
  Construction construction;
  std::vector<double> values;
};

class Plan {
 public:
  /// Checks the settings, quickly; `family`, `dimensions` and `points` are required unless a preset gives them.
  explicit Plan(const Settings& given);

  /// In canonical form, with every default written out.
  const Settings& settings() const { return settings_; }
  size_t dimensions() const { return dimensions_; }
  const Sample& sample() const { return sample_; }
  const SearchSpace& space() const { return *space_; }
  const Criterion& criterion() const { return *criterion_; }
  const std::vector<Step>& steps() const { return steps_; }

  /// The coordinates below this are the step's neighbours.
  size_t end_of(const Step& step) const { return step.kind == Step::Kind::revisit ? dimensions_ : step.j + 1; }
  /// Increasing, and never empty.
  std::vector<u64> candidates(const Construction& so_far, const Step& step) const;

  /// Every coordinate with factor 1.
  Construction initial() const;
  void apply(const Step& step, u64 candidate, Construction& construction) const;
  Outcome outcome(std::span<const Choice> winners) const;

  /// How many of its first steps mean the same in a plan that differs only by having more dimensions.
  size_t steps_shared_with(const Plan& longer) const;

 private:
  void add_steps(Step::Kind kind, size_t pass);

  Settings settings_;
  size_t dimensions_ = 0;
  Sample sample_;
  std::unique_ptr<SearchSpace> space_;
  std::unique_ptr<Criterion> criterion_;
  std::vector<Step> steps_;
  u64 sampled_ = 0;  // candidates per step, or 0 for all
  u64 seed_ = 0;
};

}  // namespace cbs
