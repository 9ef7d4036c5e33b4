#include "criteria/profiles/kernel_polynomial.hpp"

namespace cbs {
namespace {

/// What a tent kernel's shares of k^-alpha are multiplied by, over zeta(alpha), so that they add up to their part.
Wide part_of(const TentKernel& kernel, int alpha) {
  const Wide part = alpha == 2 ? Wide(kernel.rough) : 1 - Wide(kernel.rough);
  return part / (1 + (Wide(kernel.even) - 1) / (1 << alpha));
}

}  // namespace

std::vector<Wide> kernel_polynomial(const PAlphaSettings& settings, u64 n) {
  if (!settings.tent) return kernel_polynomial(settings.alpha, n);
  // The sums of cos(2 pi k t) / k^alpha are zeta(alpha) times 1 - 6 t + 6 t^2, and 1 - 30 t^2 + 60 t^3 - 30 t^4. Their
  // even terms are the same at 2 t, over 2^alpha.
  const Wide even = settings.tent->even;
  const Wide rough = part_of(*settings.tent, 2);
  const Wide smooth = part_of(*settings.tent, 4);
  const Wide unit = 1 / Wide(n);
  const Wide square = unit * unit;
  return {-30 * smooth * even * square * square, 30 * smooth * (1 + even) * square * unit,
          (6 * rough * even - 7.5 * smooth * (3 + even)) * square, -3 * rough * (1 + even) * unit, 1};
}

Wide kernel_total(const PAlphaSettings& settings, u64 n) {
  if (!settings.tent) return kernel_total(settings.alpha, n);
  // Only the multiples of n remain, which are all even if n is.
  const TentKernel& kernel = *settings.tent;
  const Wide rough = n % 2 == 0 ? part_of(kernel, 2) * kernel.even : Wide(kernel.rough);
  const Wide smooth = n % 2 == 0 ? part_of(kernel, 4) * kernel.even : 1 - Wide(kernel.rough);
  return (rough + smooth / (Wide(n) * n)) / n;
}

std::vector<double> kernel_values(const PAlphaSettings& settings, u64 n) {
  const std::vector<Wide> polynomial = kernel_polynomial(settings, n);
  std::vector<double> values(n);
  for (u64 r = 0; r <= n / 2; ++r) {
    Wide value = 0;
    for (const Wide& coefficient : polynomial) value = value * (settings.tent ? r : r * (n - r)) + coefficient;
    values[r] = values[(n - r) % n] = to_double(value);
  }
  return values;
}

std::vector<Multiword> scaled_words(std::span<const Wide> terms, const Wide& scale) {
  std::vector<Multiword> words;
  for (const Wide& term : terms) words.push_back(to_words<kWideWords>(term * scale));
  return words;
}

}  // namespace cbs
