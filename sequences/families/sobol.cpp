#include "sequences/families/sobol.hpp"

#include <algorithm>
#include <bit>
#include <boost/random/detail/sobol_table.hpp>

#include "sequences/digital.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/halton.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

using JoeKuoTable = boost::random::detail::qrng_tables::sobol;

class SobolFamily final : public Family {
 public:
  SobolFamily()
      : Family({.name = "sobol",
                .first_column = "polynomial",
                .further_columns = "m_",
                .randomization = "linear",
                .survives_scrambling = true,
                .is_poor_past_search = true,
                .exports = {"soboljk", "boost"}}) {}

  u64 base(const Construction& /*construction*/, size_t /*j*/) const override { return 2; }
  CoordinatePtr coordinate(const Construction& /*construction*/, size_t /*j*/,
                           std::span<const u64> trial) const override {
    return trial.front() == 1 ? halton_coordinate(2, 1) : sobol_coordinate(sobol_row(trial));
  }

  /// A table fills the shorter rows with zeros.
  void complete(Construction& construction, u64 /*base*/, const Settings& /*header*/) const override {
    for (Coefficients& row : construction.coefficients) {
      while (row.size() > 1 && row.back() == 0) row.pop_back();
    }
  }

  std::optional<std::string> fault(const Construction& construction, size_t j) const override {
    const Coefficients& row = construction.coefficients[j];
    if (row.front() % 2 == 0) return "a polynomial, with its first and last terms, must be odd";
    const size_t degree = degree_of(row.front());
    if (row.size() != degree + 1)
      return fmt::format("the polynomial {} needs {} direction numbers, and zeros after them", row.front(), degree);
    for (size_t c = 1; c <= degree; ++c) {
      if (row[c] % 2 == 0 || row[c] >> c != 0) return fmt::format("m_{0} must be odd and below 2^{0}", c);
    }
    return std::nullopt;
  }
};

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

const Family& sobol_family() {
  static const SobolFamily family;
  return family;
}

SobolRow sobol_row(std::span<const u64> coefficients) {
  const u64 polynomial = coefficients.front();
  return {degree_of(polynomial),
          (polynomial ^ std::bit_floor(polynomial)) / 2,
          {coefficients.begin() + 1, coefficients.end()}};
}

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

Construction joe_kuo_numbers(size_t dimensions) {
  Construction numbers{&sobol_family(), 0, {}, {{1}}};
  for (size_t j = 0; j + 1 < dimensions; ++j) {
    Coefficients& row = numbers.coefficients.emplace_back(1, JoeKuoTable::polynomial(j));
    for (size_t c = 0; c < degree_of(row.front()); ++c) row.push_back(JoeKuoTable::minit(j, c));
  }
  return numbers;
}

PointSet sobol_niederreiter_points(size_t dimensions) {
  const std::vector<u64> polynomials = irreducible_polynomials(dimensions);
  return make_point_set(dimensions, kIndexLimit, [&](size_t j) { return niederreiter_coordinate(polynomials[j]); });
}

std::vector<u64> direction_numbers_of(const Coordinate& coordinate, size_t count) {
  const GeneratingMatrix& matrix = *matrix_of(coordinate);
  std::vector<u64> numbers(count);
  for (size_t c = 0; c < count; ++c) numbers[c] = matrix.columns[c] >> (matrix.rows - 1 - c);
  return numbers;
}

}  // namespace cbs
