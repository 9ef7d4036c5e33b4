// FFTW's plans. Its planner is one for the whole process, so they are made and destroyed under a lock.
#pragma once

#include <fftw3.h>

#include <complex>
#include <functional>
#include <memory>

namespace cbs {

struct FftwPlanDeleter {
  void operator()(fftw_plan plan) const;
};
using FftwPlan = std::unique_ptr<std::remove_pointer_t<fftw_plan>, FftwPlanDeleter>;

/// Measuring plans would take longer than many a search, and ranks would not agree on them.
inline constexpr unsigned kPlanFlags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;

FftwPlan make_plan(const std::function<fftw_plan()>& planner);

inline fftw_complex* for_fftw(std::complex<double>* values) { return reinterpret_cast<fftw_complex*>(values); }

/// Without the standard operator's care for infinities, which keeps loops from being vectorized.
inline std::complex<double> plain_product(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace cbs
