#include "criteria/p_alpha/cyclic_correlation.hpp"

#include <algorithm>
#include <bit>

#include "support/primes.hpp"

namespace cbs {
namespace {

/// FFTW's planner is one for the whole process, so a lock of ours would not keep a host program's threads out of it.
/// Its own lock is switched on as the library loads, before any of them can be planning.
[[gnu::constructor]] void make_planner_safe() { fftw_make_planner_thread_safe(); }

size_t quick_length(size_t length) {
  if (prime_factors(2 * length).back() <= 13) return length;
  size_t best = std::bit_ceil(2 * length);
  for (const size_t odd : {3UL, 5UL, 7UL, 9UL}) best = std::min(best, odd * std::bit_ceil(ceil_div(2 * length, odd)));
  return best;
}

double* reals(CyclicCorrelation::Spectrum& spectrum) { return reinterpret_cast<double*>(spectrum.data()); }
fftw_complex* complexes(CyclicCorrelation::Spectrum& spectrum) {
  return reinterpret_cast<fftw_complex*>(spectrum.data());
}

}  // namespace

void CyclicCorrelation::PlanDeleter::operator()(fftw_plan plan) const { fftw_destroy_plan(plan); }

CyclicCorrelation::CyclicCorrelation(size_t length) : length_(length), padded_(quick_length(length)) {
  Spectrum example(spectrum_size());
  // FFTW aborts when it runs out of memory, so room for its tables is tried first, where failure is an exception.
  ::operator delete(::operator new(4 * sizeof(double) * padded_));
  const auto size = static_cast<int>(padded_);
  // Measuring plans would take longer than a whole search.

  forward_.reset(fftw_plan_dft_r2c_1d(size, reals(example), complexes(example), FFTW_ESTIMATE));
  backward_.reset(fftw_plan_dft_c2r_1d(size, complexes(example), reals(example), FFTW_ESTIMATE));
}

double* CyclicCorrelation::load(std::span<const double> values, Spectrum& out) const {
  if (out.size() < spectrum_size()) out.resize(spectrum_size());
  std::ranges::copy(values, reals(out));
  std::fill(reals(out) + length_, reals(out) + padded_, 0);
  return reals(out);
}

void CyclicCorrelation::transform_first(std::span<const double> a, Spectrum& out) const {
  double* signal = load(a, out);
  fftw_execute_dft_r2c(forward_.get(), signal, complexes(out));
}

void CyclicCorrelation::transform_second(std::span<const double> b, Spectrum& out) const {
  double* signal = load(b, out);
  if (padded_ > length_) std::ranges::copy(b, signal + length_);
  // FFTW leaves the division by the length to its caller.
  for (size_t i = 0; i < padded_; ++i) signal[i] /= static_cast<double>(padded_);
  fftw_execute_dft_r2c(forward_.get(), signal, complexes(out));
}

std::span<const double> CyclicCorrelation::invert(Spectrum& spectrum) const {
  fftw_execute_dft_c2r(backward_.get(), complexes(spectrum), reals(spectrum));
  return {reals(spectrum), length_};
}

}  // namespace cbs
