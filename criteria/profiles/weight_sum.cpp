#include "criteria/profiles/weight_sum.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "support/text/input_error.hpp"
#include "support/text/text.hpp"
#include "support/text/weight_sequence.hpp"

namespace cbs {
namespace {

constexpr size_t kMostKinds = 16;
constexpr size_t kMostSingles = 1'000'000;

size_t last_of(const SingleWeight& single) { return single.projection.back(); }

bool begins_term(std::string_view text) {
  const std::string kind = lowercase(trim(text.substr(0, text.find(':'))));
  return kind.starts_with('@') || (text.find(':') != std::string_view::npos &&
                                   (names_single_weights(kind) ||
                                    std::ranges::count(split("product order order-dependent pod spod"), kind) > 0));
}

/// Returns the term in its canonical form.
std::string add_singles(std::string_view term, std::vector<SingleWeight>& singles) {
  const std::vector<std::string_view> parts = split(term, ":");
  if (parts.size() < 3 || parts.size() % 2 == 0)
    refuse("--weights {0} takes @FILE, or projections and their weights in turn, as in {0}:1,2,5:0.3:1,3:0.1",
           kSingleKind);
  if (singles.size() + parts.size() / 2 > kMostSingles)
    refuse("--weights takes at most {} single projections", kMostSingles);
  std::string canonical(kSingleKind);
  std::set<Projection> seen;
  for (size_t i = 1; i < parts.size(); i += 2) {
    singles.push_back(parse_single_weight(parts[i], parts[i + 1]));
    Projection from_one = singles.back().projection;
    for (size_t& j : from_one) ++j;
    if (!seen.insert(from_one).second)
      refuse("--weights lists the projection {} twice; give it one weight", join(from_one, ","));
    canonical += fmt::format(":{}:{}", join(from_one, " "), singles.back().weight);
  }
  return canonical;
}

void warn_of_unsearched(const WeightSum& weights, bool is_plain, SettingsReader& settings) {
  if (is_plain) {
    if (auto warning = zero_weight_warning(weights.product, "--weights")) settings.warn(std::move(*warning));
    return;
  }
  for (size_t j = 1; j < weights.product.size(); ++j) {
    if (weights.meets_earlier(j, 0)) continue;
    return settings.warn(
        fmt::format("--weights joins coordinate {} with no earlier one, which leaves it unsearched; add a small weight "
                    "for all, as in +product:0.001",
                    j + 1));
  }
}

}  // namespace

std::vector<const ProjectionWeights*> WeightSum::kinds() const {
  std::vector<const ProjectionWeights*> all{this};
  for (const ProjectionWeights& kind : further) all.push_back(&kind);
  return all;
}

std::span<const SingleWeight> WeightSum::singles_ending_in(size_t j) const {
  return {std::ranges::lower_bound(singles, j, {}, last_of), std::ranges::upper_bound(singles, j, {}, last_of)};
}

double WeightSum::leading_weight(size_t j) const {
  double largest = product[j];
  for (const ProjectionWeights& kind : further) largest = std::max(largest, kind.product[j]);
  for (const SingleWeight& single : singles_ending_in(j)) largest = std::max(largest, single.weight);
  return largest;
}

bool WeightSum::meets_earlier(size_t j, size_t first) const {
  const auto meets = [&](const ProjectionWeights* kind) {
    if (kind->product[j] == 0) return false;
    // Each further coordinate with a weight brings more orders within reach.
    for (size_t i = j, order = 1, together = 1; i-- > first;) {
      if (kind->product[i] == 0) continue;
      if (kind->orders.empty()) return true;
      for (++together; order < std::min(together * kind->smoothness, kind->orders.size()); ++order) {
        if (kind->orders[order] > 0) return true;
      }
    }
    return false;
  };
  return std::ranges::any_of(kinds(), meets) ||
         std::ranges::any_of(singles_ending_in(j),
                             [](const SingleWeight& single) { return single.projection.size() > 1; });
}

long double WeightSum::whole_total(size_t dimensions, double factor) const {
  long double sum = 0;
  for (const ProjectionWeights* kind : kinds()) sum += kind->total(dimensions, factor);
  for (const SingleWeight& single : singles) {
    long double term = last_of(single) < dimensions ? single.weight : 0;
    for (size_t i = 0; i < single.projection.size(); ++i) term *= factor;
    sum += term;
  }
  return sum;
}

std::vector<std::string_view> split_weight_sum(std::string_view text) {
  std::vector<std::string_view> terms;
  for (size_t plus = 0; (plus = text.find('+', plus + 1)) != std::string_view::npos;) {
    constexpr size_t kLongestKind = 40;
    if (!begins_term(text.substr(plus + 1, kLongestKind))) continue;
    terms.push_back(trim(text.substr(0, plus)));
    text.remove_prefix(std::exchange(plus, 0) + 1);
  }
  terms.push_back(trim(text));
  return terms;
}

bool names_single_weights(std::string_view kind) {
  return std::ranges::count(split("projection-dependent projection projections file"), lowercase(trim(kind))) > 0;
}

SingleWeight parse_single_weight(std::string_view coordinates, std::string_view weight) {
  SingleWeight single{{}, parse_real(trim(weight), "the weight of a projection")};
  if (single.weight < 0) refuse("the weight of a projection must not be negative, and {} is", quote(trim(weight)));
  for (const std::string_view word : split(coordinates, ",; \t{}()[]")) {
    const auto j = to_integer(word);
    if (!j || *j == 0 || *j > kMostDimensions)
      refuse("the coordinates of a projection count from 1 to {}, and {} is none of them", kMostDimensions,
             quote(word));
    single.projection.push_back(*j - 1);
  }
  std::ranges::sort(single.projection);
  if (single.projection.empty() || std::ranges::adjacent_find(single.projection) != single.projection.end())
    refuse("a projection lists one or more coordinates, each once, and {} does not", quote(trim(coordinates)));
  return single;
}

WeightSum read_weight_sum(SettingsReader& settings, std::string_view text, size_t dimensions, size_t smoothness) {
  const std::vector<std::string_view> terms = split_weight_sum(text);
  if (terms.size() > kMostKinds) refuse("--weights takes a sum of at most {} terms", kMostKinds);
  std::vector<ProjectionWeights> kinds;
  std::vector<SingleWeight> singles;
  std::vector<std::string> canonical;
  for (const std::string_view term : terms) {
    if (names_single_weights(term.substr(0, term.find(':')))) {
      canonical.push_back(add_singles(term, singles));
      continue;
    }
    auto [kind, own_text] = parse_projection_weights(term, dimensions, smoothness);
    kinds.push_back(std::move(kind));
    canonical.push_back(std::move(own_text));
  }
  settings.record("weights", join(canonical, "+"));
  if (std::erase_if(singles, [&](const SingleWeight& single) { return last_of(single) >= dimensions; }) > 0)
    settings.warn(fmt::format(
        "--weights has projections past coordinate {}, which are left out; raise -s if they matter", dimensions));
  std::erase_if(singles, [](const SingleWeight& single) { return single.weight == 0; });
  std::ranges::stable_sort(singles, {}, last_of);
  const bool has_kind = !kinds.empty();
  if (!has_kind) kinds.push_back({std::vector<double>(dimensions), {}});
  WeightSum weights{kinds.front(), {kinds.begin() + 1, kinds.end()}, std::move(singles)};
  warn_of_unsearched(weights, has_kind && weights.is_one_kind(), settings);
  return weights;
}

}  // namespace cbs
