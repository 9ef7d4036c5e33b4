// r[c] = sum_t a[t] b[(t + c) mod length] over a block, with a bound on the error. The transform has four steps (Bailey
// 1990): each column is transformed, the ranks trade columns for rows, and each row is twiddled and transformed. FFTW
// sees one row or column at a time, so its work stays in the cache, and no length is near the limit of an int.
#pragma once

#include <complex>

#include "criteria/blocks/blocks.hpp"
#include "criteria/blocks/fftw_plan.hpp"
#include "criteria/blocks/transposition.hpp"

namespace cbs {

/// All ranks of the team call each function together.
class BlockCorrelation {
 public:
  using Complex = std::complex<double>;
  /// This rank's rows, in spectrum_size() elements or more.
  using Spectrum = LargeArray<Complex>;
  /// Gives the entries of a column. Where the block is padded, b goes on past its end, for two laps of all `rows` rows.
  using Fill = std::function<void(size_t column, size_t lap, std::span<double> out)>;
  using Drain = std::function<void(size_t column, std::span<const double> results)>;

  /// The error of a result is below this times |a| |b|, in Euclidean norms; a test measures the margin.
  static constexpr double kError = 0x1p-49;

  BlockCorrelation(const Block& block, const Team& team);

  size_t spectrum_size() const { return transposition_.own_rows() * transposition_.pitch(); }

  /// Returns |b|.
  double transform_second(const Fill& b, const Spectrum& out) const;
  /// Term `index` of a sum of `count` correlations. A lone term may have `sum` for its `work`. Returns |a|.
  double add_term(const Fill& a, const Spectrum& second, size_t index, size_t count, const Spectrum& work,
                  const Spectrum& sum) const;
  /// After the last term.
  void deliver(const Spectrum& sum, const Drain& drain) const;

 private:
  class Row;

  double transform_columns(const Fill& fill, size_t laps, const Spectrum& out) const;
  template <class Visit>
  void for_each_row(Visit visit) const;

  const Block& block_;
  const Team& team_;
  Transposition transposition_;
  FftwPlan column_forward_;
  FftwPlan column_backward_;
  FftwPlan row_forward_;
  FftwPlan row_backward_;
};

}  // namespace cbs
