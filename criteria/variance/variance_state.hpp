// The variances of a net that grows by one coordinate at a time, and what the next coordinate would add to them:
// gamma_j times the mean of phi_j q, where q = sum_l Gamma_(l+1) e_l, and e_l adds up the products of l earlier
// factors.
#pragma once

#include <optional>
#include <vector>

#include "criteria/profiles/variance_settings.hpp"
#include "criteria/profiles/variance_value.hpp"
#include "criteria/variance/column_simd.hpp"
#include "criteria/variance/spectrum.hpp"

namespace cbs {

class VarianceState {
 public:
  explicit VarianceState(const VarianceSettings& settings);
  static double bytes(const VarianceSettings& settings);

  /// Makes these the settled coordinates, keeping the work on a prefix that is settled already.
  void settle(std::span<const CoordinatePtr> coordinates, size_t threads);
  /// Of the settled coordinates; a profile's stop growing at its own last dimension.
  const Variances& variances() const { return variances_; }
  const ValueLine& line() const { return line_; }

  /// The value of the next coordinate, were this it. Not for two threads at once.
  double value(const Coordinate& next, size_t threads);
  /// What the growth at 2^(column + 1) points needs of the settled coordinates.
  void fill_terms(size_t column, ColumnTerms& terms) const;

 private:
  /// The e_l, from l = 1, of all profiles that differ only in their order weights. If `all_orders`, their one sum.
  struct Products {
    const Profile* profile;
    size_t decay;
    bool all_orders;

    size_t arrays = 0;
    std::vector<Spectrum> sums = {};
  };

  static std::vector<Products> products_for(const VarianceSettings& settings, std::vector<size_t>& by_profile);
  bool in_use(const Products& products) const { return settled_.size() < products.profile->dimensions; }
  /// What multiplies e_l in profile p's addition, for the next coordinate.
  double weight(size_t p, size_t l) const;
  const Variances& additions(const BinaryRows& rows, size_t threads);
  void absorb(const CoordinatePtr& coordinate, size_t threads);
  void take_in(Products& products, size_t j, const Spectrum& factor) const;
  void restart();
  void prepare();

  const VarianceSettings& settings_;
  std::vector<Levels> decays_;
  std::vector<size_t> products_of_;  // by profile
  std::vector<Products> products_;
  std::vector<CoordinatePtr> settled_;
  std::vector<BinaryRows> settled_rows_;
  Variances variances_;
  ValueLine line_;

  /// The coordinate valued last is mostly the one settled next.
  std::optional<BinaryRows> valued_;
  std::vector<Spectrum> factors_;  // by decay
  Variances added_;
};

}  // namespace cbs
