#include "criteria/profiles/shift_settings.hpp"

#include "criteria/profiles/variance_settings.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// How these were tuned is in docs/methods/scrambles.md.
constexpr std::string_view kDefaultShiftProfiles =
    // A later pass must not spoil the first coordinates for those who use no others.
    "kinked=0.4:0.1:dimensions=2:share=0.2 kinked=0.4:0.1:dimensions=3:share=0.3 normal=0.3:0.1:dimensions=3:share=0.5 "
    "analytic=2:0.1:dimensions=3:share=0.2 kinked=0.4:0.05:dimensions=4:share=0.5 normal=0.3:0.05:dimensions=5 "
    "analytic=2:0.05:dimensions=5:share=0.7 kinked=0.4:0.02:dimensions=6 normal=0.3:0.02:dimensions=8:share=1.5 "
    "smooth=0.5:0.02:dimensions=8:share=1.5 kinked=0.4:0.005:dimensions=10:share=1.5 "
    "normal=0.3:0.005:dimensions=12:share=1.5 analytic=2:0.005:dimensions=12 smooth=0.5:0.02:dimensions=14 "
    "normal=0.3:0.005:dimensions=20:share=1.5 kinked=0.4:0.002:dimensions=20:share=1.5 "
    // Many coordinates, all alike.
    "smooth=0.5:0.003:dimensions=50 kinked=0.4:0.0005:dimensions=50 smooth=0.5:0.001:dimensions=120:share=2 "
    "normal=0.3:0.002:dimensions=120:share=2 analytic=2:0.0001:dimensions=120 "
    "normal=0.3:0.0005:dimensions=360:share=0.5 smooth=0.5:0.0001:share=0.5 "
    // The first coordinates matter most.
    "kinked=0.4:0.3/j^2:dimensions=360 "
    // Symmetric functions live on Walsh coefficients that the other profiles hardly see.
    "analytic=1:0.1:dimensions=3:share=0.2:symmetric=true analytic=1:0.05:dimensions=5:share=0.5:symmetric=true "
    "analytic=1:0.02:dimensions=8:share=0.7:symmetric=true analytic=1:0.005:dimensions=12:share=0.7:symmetric=true "
    "smooth=0.8:0.003:dimensions=20:symmetric=true smooth=0.8:0.001:dimensions=120:symmetric=true";

}  // namespace

double ShiftSettings::value(size_t j, const std::vector<std::vector<double>>& variances) const {
  GeometricMean mean;
  for (size_t p = 0; p < profiles.size(); ++p) {
    for (size_t m = 1; m <= profiles[p].columns && j < profiles[p].dimensions; ++m)
      mean.add(weight(p, m), std::max(variances[p][m], 0.0) + kFloor);
  }
  return mean.weights() > 0 ? mean.value() : 0;
}

ShiftSettings read_shift_settings(SettingsReader& settings, const Sample& sample, size_t dimensions) {
  if (sample.largest() > u64{1} << kMostScrambleColumns)
    refuse("-n must be at most 2^{} for the shift-variance criterion", kMostScrambleColumns);
  require_whole_nets(sample, "the shift-variance criterion");
  const std::string list = settings.take("profiles").value_or(std::string(kDefaultShiftProfiles));
  ShiftSettings shift;
  for (const ProfileText& text :
       read_profile_list(settings, list, dimensions, std::array<std::string_view, 2>{"points", "symmetric"})) {
    const ProjectionWeights& weights = text.profile.weights;
    if (!weights.orders.empty())
      refuse("shift-variance takes every order; in place of order=, give a small gamma, which leaves little but pairs");
    if (std::ranges::max(weights.product) == 0) refuse("the weights are all 0; give a positive one");
    if (!(weights.total(weights.product.size(), 2) < 1e140))
      refuse(
          "with these weights the variance of {} dimensions overflows; use weights that decay, or limit their "
          "dimensions=",
          dimensions);
    const u64 most = parse_count(text.own.find("points").value_or("2^48"), "the points of a profile", 2, kIndexLimit);
    const auto later = std::ranges::upper_bound(sample.sizes, most);
    Smoothness smoothness = parse_smoothness(text.kernel);
    smoothness.symmetric = parse_switch(text.own.find("symmetric").value_or("false"), "the symmetric of a profile");
    shift.profiles.push_back(
        {text.profile, smoothness, later == sample.sizes.begin() ? 0 : floor_log(2, *std::prev(later))});
  }
  if (std::ranges::none_of(shift.profiles,
                           [&](const ShiftProfile& own) { return own.columns > 0 && own.dimensions >= dimensions; }))
    refuse("no profile reaches both the last dimension and any size of -n; raise the points= of one, or leave it out");
  shift.size_weights = read_size_weights(settings, sample);
  return shift;
}

}  // namespace cbs
