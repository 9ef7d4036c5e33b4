// A beam search for one coordinate's matrix, column by column. Column c decides the variance at 2^(c+1) points.
//
// The paths through the first few columns are dealt out into parts. Past 2^10 points the width halves with each column,
// so that all columns cost alike.
#pragma once

#include "criteria/methods/beaming.hpp"
#include "criteria/variance/variance_state.hpp"

namespace cbs {

class Beam {
 public:
  explicit Beam(const VarianceSettings& settings) : settings_(settings), terms_(settings.columns()) {}

  /// For the state's next coordinate, whose first direction numbers may be given.
  void prepare(const VarianceState& state, std::span<const u64> given, BeamShape shape, size_t threads);
  /// The best matrix of one part. Threads may call it at once.
  Path best_of(size_t part) const;
  /// Sobol's m_1, m_2, ...
  std::vector<u64> direction_numbers(const Path& path) const;

 private:
  std::vector<Path> extended(const std::vector<Path>& paths, size_t column, size_t width) const;

  const VarianceSettings& settings_;
  std::vector<ColumnTerms> terms_;  // by column
  BeamShape shape_;
  std::vector<Path> dealt_;
  size_t dealt_columns_ = 0;
};

}  // namespace cbs
