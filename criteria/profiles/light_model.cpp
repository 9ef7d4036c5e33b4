#include "criteria/profiles/light_model.hpp"

#include <cmath>

#include "criteria/scope.hpp"

namespace cbs {
namespace {

double vector_variance(size_t order, size_t level, size_t decay) {
  double variance = 1;
  for (size_t i = 0; i < order; ++i) variance *= 1 - kDualDecays[decay];
  // Both R are powers of 2.
  return std::ldexp(variance, std::ilogb(kDualDecays[decay] / 2) * static_cast<int>(level - order));
}

/// The ways to write a total as so many levels from 1 to `most`, by inclusion and exclusion.
double level_ways(size_t order, size_t total, size_t most) {
  double ways = 0;
  for (size_t over = 0; over <= order && over * most + order <= total; ++over)
    ways += (over % 2 == 0 ? 1 : -1) * std::round(choices(order, over)) *
            std::round(choices(total - over * most - 1, order - 1));
  return ways;
}

}  // namespace

LightModel::LightModel(const DualSettings& settings, size_t j, size_t m) {
  const bool has_triples = settings.has_triples(j);
  const TermValues& own = settings.shares;
  const double shares = own[0][0] + own[0][1] + (has_triples ? own[1][0] + own[1][1] : 0);
  for (size_t order = 2; order <= (has_triples ? 3 : 2) && j > 0; ++order) {
    Terms& terms = terms_[order - 2];
    const double projections = std::round(choices(j, order - 1));
    const auto expected = [&](size_t level, size_t most) {
      return std::ldexp(projections * level_ways(order, level, most),
                        static_cast<int>(level - order) - static_cast<int>(m));
    };
    size_t sparse = 0;  // the levels up to this have less than one vector in all
    double so_far = 0;
    for (size_t level = order; level <= order * (m - 1); ++level) {
      so_far += expected(level, kAll);
      if (so_far < 1) sparse = level;
      if (so_far <= settings.vectors || level == order) terms.limit = level;
    }
    for (size_t decay = 0; decay < kDualDecays.size(); ++decay) {
      double yardstick = 0;
      for (size_t level = kMostLevels; level >= order; --level) {
        const double each = vector_variance(order, level, decay);
        terms.heavy[decay] += each * (expected(level, kAll) - (level <= terms.limit ? expected(level, m - 1) : 0));
        if (level > sparse) yardstick += each * expected(level, kAll);
      }
      terms.factors[decay] = own[order - 2][decay] / shares / yardstick;
      for (size_t level = order; level <= terms.limit; ++level) {
        // A vector that stays will weigh more beside the lightest of the next sizes, and the heavier ones have longer
        // to go.
        const double foresight =
            m < settings.last_size ? std::ldexp(0.25, static_cast<int>(level) - static_cast<int>(sparse)) : 0;
        terms.costs[level] += terms.factors[decay] * vector_variance(order, level, decay) * (1 + foresight);
      }
    }
  }
}

double LightModel::variance(const LevelCounts& counts, size_t order, size_t decay) const {
  double sum = terms_[order - 2].heavy[decay];
  for (size_t level = limit(order); level >= order; --level)
    sum += static_cast<double>(counts[order - 2][level]) * vector_variance(order, level, decay);
  return sum;
}

double LightModel::value(const LevelCounts& counts) const {
  double sum = 0;
  for (size_t order = 2; order <= 3; ++order) {
    for (size_t decay = 0; decay < kDualDecays.size(); ++decay)
      sum += terms_[order - 2].factors[decay] * variance(counts, order, decay);
  }
  return sum;
}

double LightModel::cost(const LevelCounts& counts) const {
  double sum = 0;
  for (size_t order = 2; order <= 3; ++order) {
    for (size_t level = order; level <= limit(order); ++level)
      sum += static_cast<double>(counts[order - 2][level]) * cost(order, level);
  }
  return sum;
}

}  // namespace cbs
