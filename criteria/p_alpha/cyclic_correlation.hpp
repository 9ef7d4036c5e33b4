// Cyclic correlations by FFTW, with a bound on their error.
#pragma once

#include <fftw3.h>

#include <complex>
#include <memory>
#include <span>

#include "support/aligned.hpp"

namespace cbs {

/// r[c] = sum_t a[t] b[(t + c) mod length], by FFT. A length with a large prime factor is padded to a quick one.
class CyclicCorrelation {
 public:
  using Spectrum = Aligned<std::complex<double>>;

  /// The error of a result is below this times |a| |b|, in Euclidean norms; a test measures the margin.
  static constexpr double kError = 0x1p-49;

  explicit CyclicCorrelation(size_t length);

  size_t spectrum_size() const { return padded_ / 2 + 1; }
  void transform_first(std::span<const double> a, Spectrum& out) const;
  void transform_second(std::span<const double> b, Spectrum& out) const;
  /// One term of the result's spectrum; terms add up.
  static std::complex<double> term(std::complex<double> a, std::complex<double> b) {
    return {a.real() * b.real() + a.imag() * b.imag(), a.real() * b.imag() - a.imag() * b.real()};
  }
  /// In place: the result lies in the spectrum's memory.
  std::span<const double> invert(Spectrum& spectrum) const;

 private:
  struct PlanDeleter {
    void operator()(fftw_plan plan) const;
  };
  using Plan = std::unique_ptr<std::remove_pointer_t<fftw_plan>, PlanDeleter>;

  double* load(std::span<const double> values, Spectrum& out) const;

  size_t length_;
  size_t padded_;
  Plan forward_;
  Plan backward_;
};

}  // namespace cbs
