// The kernel w of a lattice's merit, as a polynomial.
#pragma once

#include <vector>

#include "criteria/profiles/p_alpha_settings.hpp"
#include "support/numbers/multiword_simd.hpp"
#include "support/numbers/wide.hpp"

namespace cbs {

/// That of P_alpha. w(r/n) as a polynomial in r (n - r), the highest power first. The last coefficient is
/// w(0) = 2 zeta(alpha). With y = x (1 - x): B_2 = 1/6 - y, B_4 = y^2 - 1/30, and B_6 = 1/42 - y^2/2 - y^3.
inline std::vector<Wide> kernel_polynomial(size_t alpha, u64 n) {
  const Wide unit = pow(wide_pi(), static_cast<int>(alpha));
  const Wide y = 1 / (Wide(n) * n);
  if (alpha == 2) return {-2 * unit * y, unit / 3};
  if (alpha == 4) return {-2 * unit * y * y / 3, 0, unit / 45};
  return {-4 * unit * y * y * y / 45, -2 * unit * y * y / 45, 0, 2 * unit / 945};
}

/// The sum of w(k/n) over all k.
inline Wide kernel_total(size_t alpha, u64 n) {
  return kernel_polynomial(alpha, n).back() / pow(Wide(n), static_cast<int>(alpha) - 1);
}

/// Of either kind. A tent kernel has five coefficients, for powers of min(r, n - r).
std::vector<Wide> kernel_polynomial(const PAlphaSettings& settings, u64 n);
Wide kernel_total(const PAlphaSettings& settings, u64 n);

/// w(r/n) for r = 0, ..., n - 1.
std::vector<double> kernel_values(const PAlphaSettings& settings, u64 n);

/// Kernel terms times a scale, as the loops take them.
std::vector<Multiword> scaled_words(std::span<const Wide> terms, const Wide& scale);

}  // namespace cbs
