#include "criteria/variance/variance_state.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// Waking threads costs more than small arrays do.
size_t threads_for(size_t columns, size_t threads) { return columns < 12 ? 1 : threads; }

}  // namespace

std::vector<VarianceState::Products> VarianceState::products_for(const VarianceSettings& settings,
                                                                 std::vector<size_t>& by_profile) {
  const std::vector<Levels> decays = settings.decays();
  std::vector<Products> all;
  for (const Profile& profile : settings.profiles) {
    const bool all_orders = profile.weights.orders.empty();
    auto found = std::ranges::find_if(all, [&](const Products& products) {
      const Profile& other = *products.profile;
      return products.all_orders == all_orders && other.levels == profile.levels && other.fade == profile.fade &&
             other.window == profile.window && other.dimensions == profile.dimensions &&
             other.weights.product == profile.weights.product;
    });
    if (found == all.end()) {
      found = all.insert(
          found,
          {&profile, static_cast<size_t>(std::ranges::find(decays, profile.levels) - decays.begin()), all_orders});
    }
    found->arrays = std::max(found->arrays, all_orders ? 1 : profile.weights.orders.size() - 1);
    by_profile.push_back(static_cast<size_t>(found - all.begin()));
  }
  return all;
}

double VarianceState::bytes(const VarianceSettings& settings) {
  std::vector<size_t> unused;
  size_t arrays = 2 * settings.decays().size() + 1;  // the factors, the columns' terms, and a window's spare factor
  for (const Products& products : products_for(settings, unused)) arrays += products.arrays;
  return std::ldexp(16.0 * static_cast<double>(arrays), static_cast<int>(settings.columns()));
}

VarianceState::VarianceState(const VarianceSettings& settings)
    : settings_(settings),
      decays_(settings.decays()),
      products_(products_for(settings, products_of_)),
      factors_(decays_.size(), Spectrum(settings.columns())) {
  for (Products& products : products_) products.sums.assign(products.arrays, Spectrum(settings.columns()));
  restart();
}

void VarianceState::restart() {
  for (Products& products : products_) std::ranges::for_each(products.sums, &Spectrum::clear);
  settled_.clear();
  settled_rows_.clear();
  variances_.assign(settings_.profiles.size(), std::vector<double>(settings_.columns() + 1));
  prepare();
}

void VarianceState::settle(std::span<const CoordinatePtr> coordinates, size_t threads) {
  if (std::ranges::mismatch(settled_, coordinates).in1 != settled_.end()) restart();
  while (settled_.size() < coordinates.size())
    absorb(coordinates[settled_.size()], threads_for(settings_.columns(), threads));
}

double VarianceState::weight(size_t p, size_t l) const {
  const Profile& profile = settings_.profiles[p];
  const std::vector<long double>& orders = profile.weights.orders;
  const size_t j = settled_.size();
  if (j >= std::min(profile.dimensions, profile.weights.product.size()) || (!orders.empty() && l >= orders.size()))
    return 0;
  return profile.weights.product[j] * (orders.empty() ? 1 : static_cast<double>(orders[l]));
}

void VarianceState::prepare() {
  valued_.reset();
  // Whatever the matrix, the levels from m on add (R / 2)^m of q's value at the origin.
  Variances least = variances_;
  for (size_t p = 0; p < least.size(); ++p) {
    const Products& products = products_[products_of_[p]];
    double addition = weight(p, 0);
    for (size_t l = 0; l < products.sums.size(); ++l) addition += weight(p, l + 1) * products.sums[l].at(0).front();
    for (double& at_size : least[p]) at_size = std::exchange(addition, addition * decays_[products.decay].decay / 2);
  }
  line_ = value_line(settings_, settled_.size(), variances_, least);
}

const Variances& VarianceState::additions(const BinaryRows& rows, size_t threads) {
  if (valued_ == rows) return added_;
  parallel_for(decays_.size(), threads, [&](size_t d, size_t) {
    const auto needs = [&](const Products& products) { return products.decay == d && in_use(products); };
    if (std::ranges::any_of(products_, needs)) factors_[d].set_to_factor(rows, decays_[d]);
  });
  added_.assign(variances_.size(), std::vector<double>(settings_.columns() + 1));
  parallel_for(products_.size(), threads, [&](size_t g, size_t) {
    const Products& products = products_[g];
    const Spectrum& factor = factors_[products.decay];
    for (size_t l = 0; l <= products.sums.size() && in_use(products); ++l) {
      for (size_t m = 1; m <= settings_.columns(); ++m) {
        const double mean = l == 0 ? factor.at(m).front() : factor.mean_product(products.sums[l - 1], m);
        for (size_t p = 0; p < added_.size(); ++p) {
          if (products_of_[p] == g) added_[p][m] += weight(p, l) * mean;
        }
      }
    }
  });
  valued_ = rows;
  return added_;
}

double VarianceState::value(const Coordinate& next, size_t threads) {
  const size_t columns = settings_.columns();
  return value_on(line_, settings_,
                  additions(binary_rows(binary_matrix(next, columns), columns), threads_for(columns, threads)));
}

void VarianceState::take_in(Products& products, size_t j, const Spectrum& factor) const {
  const Profile& profile = *products.profile;
  const double gamma = profile.weights.product[j];
  std::vector<Spectrum>& sums = products.sums;
  if (products.all_orders) sums[0].add_product(gamma, sums[0], settled_rows_[j], profile.levels, 1);
  for (size_t l = sums.size(); l-- > 1;)
    sums[l].add_product(gamma, sums[l - 1], settled_rows_[j], profile.levels, profile.fade);
  if (!sums.empty()) sums[0].add(gamma, factor, profile.fade);
}

void VarianceState::absorb(const CoordinatePtr& coordinate, size_t threads) {
  const size_t columns = settings_.columns();
  const size_t j = settled_.size();
  const BinaryRows rows = binary_rows(binary_matrix(*coordinate, columns), columns);
  const Variances& added = additions(rows, threads);
  for (size_t p = 0; p < added.size(); ++p)
    std::ranges::transform(variances_[p], added[p], variances_[p].begin(), std::plus());
  settled_rows_.push_back(rows);
  settled_.push_back(coordinate);
  parallel_for(products_.size(), threads, [&](size_t g, size_t) {
    Products& products = products_[g];
    const Profile& profile = *products.profile;
    if (!in_use(products)) return;
    if (j < profile.window) return take_in(products, j, factors_[products.decay]);
    // Subtracting the coordinate that leaves would cancel the small coefficients, so the window is built again.
    std::ranges::for_each(products.sums, &Spectrum::clear);
    Spectrum factor(columns);
    for (size_t i = j + 1 - profile.window; i <= j; ++i) {
      factor.set_to_factor(settled_rows_[i], profile.levels);
      take_in(products, i, factor);
    }
  });
  prepare();
}

void VarianceState::fill_terms(size_t column, ColumnTerms& terms) const {
  terms.start(column, decays_);
  for (size_t d = 0; d < decays_.size(); ++d) {
    double constant = 0;
    std::vector<ColumnTerms::Part> parts;
    for (size_t g = 0; g < products_.size(); ++g) {
      const Products& products = products_[g];
      for (size_t l = 0; l <= products.sums.size() && products.decay == d; ++l) {
        double factor = 0;
        for (size_t p = 0; p < products_of_.size(); ++p) {
          if (products_of_[p] == g) factor += line_.factors[p][column + 1] * weight(p, l);
        }
        if (l == 0) constant += factor;
        if (l > 0 && factor > 0)
          parts.push_back({factor, products.sums[l - 1].at(column + 1), products.sums[l - 1].at(0).front()});
      }
    }
    if (constant > 0 || !parts.empty()) terms.add(d, constant, parts);
  }
}

}  // namespace cbs
