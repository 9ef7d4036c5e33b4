#include "sequences/families/sobol.hpp"

#include <algorithm>
#include <bit>
#include <boost/random/detail/sobol_table.hpp>

#include "sequences/digital.hpp"
#include "sequences/families/halton.hpp"

namespace cbs {
namespace {

using JoeKuoTable = boost::random::detail::qrng_tables::sobol;

size_t degree_of(u64 polynomial) { return floor_log(2, polynomial); }

bool divides(u64 divisor, u64 polynomial) {
  const int zeros = std::countl_zero(divisor);
  while (std::countl_zero(polynomial) <= zeros) polynomial ^= divisor << (zeros - std::countl_zero(polynomial));
  return polynomial == 0;
}

/// In increasing order as binary numbers: x, x + 1, x^2 + x + 1, ...
std::vector<u64> irreducible_polynomials(size_t count) {
  std::vector<u64> found{2};
  for (u64 polynomial = 3; found.size() < count; polynomial += 2) {
    const auto larger = std::ranges::lower_bound(found, u64{2} << degree_of(polynomial) / 2);
    if (std::none_of(found.begin(), larger, [&](u64 factor) { return divides(factor, polynomial); })) {
      found.push_back(polynomial);
    }
  }
  return found;
}

CoordinatePtr niederreiter_coordinate(u64 polynomial) {
  const size_t degree = degree_of(polynomial);
  // Bit t of expansions[q] is the coefficient of x^-t in 1 / p^(q+1).
  std::vector<u128> expansions;
  for (u128 dividend = 1; expansions.size() * degree < 64; dividend = expansions.back()) {
    u128 quotient = 0;
    for (size_t t = degree; t <= 64 + degree; ++t) {
      const auto carried = static_cast<u64>(std::popcount(static_cast<u64>(quotient >> (t - degree)) & polynomial));
      quotient |= ((dividend >> (t - degree) ^ carried) & 1) << t;
    }
    expansions.push_back(quotient);
  }
  return digital_coordinate(square_matrix(2, [&](size_t row, size_t column) {
    return static_cast<u32>(expansions[row / degree] >> (column + degree - row % degree) & 1);
  }));
}

}  // namespace

CoordinatePtr sobol_coordinate(const SobolRow& row) {
  GeneratingMatrix matrix{2, 64, {}, 0};
  std::vector<u64>& columns = matrix.columns;
  for (size_t c = 0; c < row.degree; ++c) columns.push_back(row.initial[c] << (63 - c));
  for (size_t c = row.degree; c < 64; ++c) {
    u64 column = columns[c - row.degree] ^ (columns[c - row.degree] >> row.degree);
    for (size_t k = 1; k < row.degree; ++k) column ^= (row.inner >> (row.degree - 1 - k) & 1) * columns[c - k];
    columns.push_back(column);
  }
  return digital_coordinate(std::move(matrix));
}

size_t joe_kuo_dimensions() { return JoeKuoTable::max_dimension; }

PointSet joe_kuo_points(size_t dimensions) {
  return make_point_set(dimensions, kIndexLimit, [](size_t j) {
    if (j == 0) return halton_coordinate(2, 1);
    const u64 polynomial = JoeKuoTable::polynomial(j - 1);
    SobolRow row{degree_of(polynomial), (polynomial ^ std::bit_floor(polynomial)) / 2, {}};
    for (size_t c = 0; c < row.degree; ++c) row.initial.push_back(JoeKuoTable::minit(j - 1, c));
    return sobol_coordinate(row);
  });
}

PointSet sobol_niederreiter_points(size_t dimensions) {
  const std::vector<u64> polynomials = irreducible_polynomials(dimensions);
  return make_point_set(dimensions, kIndexLimit, [&](size_t j) { return niederreiter_coordinate(polynomials[j]); });
}

}  // namespace cbs
