// A beam search for one coordinate's matrix, column by column. Column c decides the variance at 2^(c+1) points.
//
// The paths through the first few columns are dealt out into parts, which go on separately. A part is a candidate of
// the search, so threads, ranks and checkpoints share parts as they share any others.
#pragma once

#include "criteria/beam_shape.hpp"
#include "criteria/variance/variance_state.hpp"

namespace cbs {

class Beam {
 public:
  explicit Beam(const VarianceSettings& settings) : settings_(settings), terms_(settings.columns()) {}

  /// For the state's next coordinate.
  void prepare(const VarianceState& state, BeamShape shape, size_t threads);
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
