#include "criteria/profiles/lattice_profile.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include "criteria/profiles/kernel_polynomial.hpp"
#include "criteria/profiles/weight_profile.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

constexpr double kLeastFloor = 1e-280;

/// Variances below this, times a profile's largest weight, hardly count. It is that of a smooth coordinate alone at a
/// thousand points.
constexpr double kNegligibleVariance = 0x1p-40;

/// What a lattice's coordinate adds alone.
double own_term(double weight, size_t alpha, u64 size) {
  // w(0) in doubles. These roundings have decided published tables, so kernel_polynomial cannot stand in for them.
  constexpr double kPiSquared = std::numbers::pi * std::numbers::pi;
  constexpr std::array kTwiceZeta{kPiSquared / 3, kPiSquared * kPiSquared / 45,
                                  2 * kPiSquared * kPiSquared * kPiSquared / 945};
  double alone = weight * kTwiceZeta.at(alpha / 2 - 1);
  for (size_t i = 0; i < alpha; ++i) alone /= static_cast<double>(size);
  return alone;
}

struct NamedKernel {
  std::string_view name;
  double rough;
};

constexpr std::array kTentKernels{NamedKernel{"rough", 1}, NamedKernel{"normal", 0.6}, NamedKernel{"smooth", 0}};

LatticeProfile lattice_profile(const ProfileText& text, const std::vector<u64>& sizes) {
  LatticeProfile profile{{{text.profile.weights}, sizes}, text.profile.share, {}};
  PAlphaSettings& settings = profile.settings;
  const u64 most = parse_count(text.own.find("points").value_or("2^48"), "the points of a profile", 2, kIndexLimit);
  std::erase_if(settings.sizes, [&](u64 size) { return size > most; });
  const size_t equals = text.kernel.find('=');
  if (equals == std::string::npos) {
    if (text.own.has("window"))
      refuse("a profile with an alpha has no window; take a kernel such as smooth=1 for that");
    settings.alpha = parse_count(text.kernel, "the alpha of a profile", 0, kAll);
    profile.least = [weights = settings.product, alpha = settings.alpha](size_t j, u64 size) {
      return own_term(weights[j], alpha, size);
    };
  } else {
    settings.tent = {find_named(kTentKernels, text.kernel.substr(0, equals), "kernel").rough,
                     parse_within(text.kernel.substr(equals + 1), "the C of a profile's kernel", 0.001, 1000)};
    settings.alpha = settings.tent->rough > 0 ? 2 : 4;
    settings.window = parse_extent(text.own.find("window").value_or("all"), "the window of a profile", 64);
    profile.negligible = kNegligibleVariance * std::ranges::max(settings.product);
    std::map<u64, double> alone;
    for (const u64 size : settings.sizes) alone[size] = to_double(kernel_total(settings, size) / size);
    profile.least = [weights = settings.product, alone](size_t j, u64 size) { return weights[j] * alone.at(size); };
  }
  require_p_alpha(settings);
  return profile;
}

}  // namespace

Merits merit_factors(std::span<const LatticeProfile> profiles, size_t j, const Merits& before) {
  std::vector<std::vector<double>> floors(profiles.size());
  GeometricMean of_floors;
  for (size_t p = 0; p < profiles.size(); ++p) {
    const PAlphaSettings& own = profiles[p].settings;
    for (size_t s = 0; s < own.sizes.size() && profiles[p].reaches(j); ++s) {
      const double floor = to_double(before[p][s]) + profiles[p].least(j, own.sizes[s]) + profiles[p].negligible;
      // As in `variance`, a net's profile that has nothing yet has no say.
      if (own.digital && floor < kLeastFloor) break;
      floors[p].push_back(std::max(floor, kLeastFloor));
      of_floors.add(profiles[p].share, floors[p].back());
    }
  }
  const double mean = of_floors.weights() > 0 ? of_floors.value() : 0;
  Merits factors(profiles.size());
  for (size_t p = 0; p < profiles.size(); ++p) {
    for (const double floor : floors[p])
      factors[p].push_back(exactly(mean * profiles[p].share / of_floors.weights() / floor));
  }
  return factors;
}

Rational profiles_value(std::span<const LatticeProfile> profiles, const Merits& factors, const Merits& merits) {
  Rational value;
  for (size_t p = 0; p < factors.size(); ++p) {
    for (size_t s = 0; s < factors[p].size(); ++s)
      value += factors[p][s] * (merits[p][s] + exactly(profiles[p].negligible));
  }
  return round_to_bits(value, 80);
}

std::vector<LatticeProfile> read_lattice_profiles(const CriterionInput& input, std::string_view list) {
  const std::vector<u64>& sizes = input.sample.sizes;
  constexpr std::array<std::string_view, 2> kOwnKeys{"points", "window"};
  std::vector<LatticeProfile> profiles;
  for (const ProfileText& text : read_profile_list(input.settings, list, input.dimensions, kOwnKeys)) {
    LatticeProfile profile = lattice_profile(text, sizes);
    if (!profile.settings.sizes.empty()) profiles.push_back(std::move(profile));
  }
  const auto whole = std::ranges::find_if(profiles, [&](const LatticeProfile& own) {
    return own.settings.sizes == sizes && own.reaches(input.dimensions - 1);
  });
  if (whole == profiles.end())
    refuse("no profile reaches both the last dimension and the largest size; leave the limits out of one");
  std::rotate(profiles.begin(), whole, whole + 1);
  return profiles;
}

}  // namespace cbs
