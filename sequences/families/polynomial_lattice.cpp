#include "sequences/families/polynomial_lattice.hpp"

#include <algorithm>
#include <bit>
#include <charconv>

#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/construction.hpp"
#include "sequences/interlacing.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class PolynomialFamily final : public Family {
 public:
  PolynomialFamily()
      : Family({.name = "polynomial",
                .further_columns = "factor_",
                .is_sequence = false,
                .survives_scrambling = true,
                .exports = {"plattice", "dnet"}}) {}

  u64 base(const Construction& /*construction*/, size_t /*j*/) const override { return 2; }
  CoordinatePtr coordinate(const Construction& construction, size_t /*j*/, std::span<const u64> trial) const override {
    return std::make_shared<PolynomialCoordinate>(construction.polynomial, trial);
  }
  u64 size(const Construction& construction) const override { return std::bit_floor(construction.polynomial); }

  Settings notes(const Construction& construction) const override {
    return {{"modulus", std::to_string(construction.polynomial)},
            {"interlace", std::to_string(construction.interlacing())}};
  }
  void complete(Construction& construction, u64 /*base*/, const Settings& header) const override {
    const auto modulus = header.find("modulus");
    if (!modulus)
      refuse("the line '# modulus:' is missing, and a polynomial lattice is nothing without it; restore it");
    construction.polynomial = parse_count(*modulus, "the table's modulus", 2, 2 * kIndexLimit - 1);
    const auto points = header.find("points");
    if (points && parse_sizes(*points, 2, kIndexLimit) != std::vector{size(construction)})
      refuse("the table's modulus {} makes {} points, and its header says {}; mend one or the other", *modulus,
             size(construction), *points);
    const auto promised = promised_slots(header);
    if (promised && promised != construction.interlacing())
      refuse("the table has {} generators in a row, and its header says interlace: {}; mend one or the other",
             construction.interlacing(), *promised);
  }
  std::optional<size_t> promised_slots(const Settings& header) const override {
    const auto factor = header.find("interlace");
    return factor ? std::optional(parse_count(*factor, "the table's interlace", 1, 64)) : std::nullopt;
  }
  std::optional<std::string> fault(const Construction& construction, size_t j) const override {
    const auto [least, most] = std::ranges::minmax(construction.coefficients[j]);
    if (least > 0 && most < size(construction)) return std::nullopt;
    return fmt::format("a generator for the modulus {} must be from 1 to {}", construction.polynomial,
                       size(construction) - 1);
  }
};

std::vector<GeneratingMatrix> matrices_of(u64 modulus, std::span<const u64> generators) {
  std::vector<GeneratingMatrix> matrices;
  for (const u64 generator : generators) matrices.push_back(polynomial_matrix(modulus, generator));
  return matrices;
}

std::optional<u64> number_in_base(std::string_view digits, int base) {
  u64 value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  return error == std::errc() && end == digits.data() + digits.size() ? std::optional(value) : std::nullopt;
}

/// As polynomial_text writes it, or with ** for ^.
std::optional<u64> parse_polynomial(std::string_view text) {
  u64 polynomial = 0;
  for (const std::string_view piece : split(text, "+")) {
    const std::vector<std::string_view> term = split(piece, " ^*");
    if (term.empty() || term.size() > 2 || (term[0] != "x" && (term[0] != "1" || term.size() > 1))) return std::nullopt;
    const u64 exponent = term.size() == 2 ? to_integer(term[1]).value_or(64) : (term[0] == "x" ? 1 : 0);
    if (exponent >= 64 || (polynomial >> exponent & 1) != 0) return std::nullopt;
    polynomial |= u64{1} << exponent;
  }
  return polynomial;
}

}  // namespace

const Family& polynomial_family() {
  static const PolynomialFamily family;
  return family;
}

PolynomialCoordinate::PolynomialCoordinate(u64 modulus, std::span<const u64> generators)
    : DigitalCoordinate(interlaced(matrices_of(modulus, generators))),
      modulus_(modulus),
      generators_(generators.begin(), std::ranges::find(generators, 0)) {}

GeneratingMatrix polynomial_matrix(u64 modulus, u64 generator) {
  const size_t degree = degree_of(modulus);
  // Column c is the expansion of x^c q / P, so each is the one before, moved up by a digit.
  GeneratingMatrix matrix{2, 64, {}, 0};
  matrix.columns.reserve(degree);
  for (u64 rest = generator, column = 0, digits = 1; matrix.columns.size() < degree; ++digits) {
    const u64 digit = rest >> (degree - 1);
    rest = (rest << 1) ^ (digit * modulus);
    column = column << 1 | digit;
    if (digits >= 64) matrix.columns.push_back(column);
  }
  return matrix;
}

std::vector<GeneratingMatrix> components_of(const Coordinate& coordinate) {
  const auto* polynomial = dynamic_cast<const PolynomialCoordinate*>(&coordinate);
  return polynomial != nullptr ? matrices_of(polynomial->modulus(), polynomial->generators())
                               : deinterlaced(*matrix_of(coordinate));
}

u64 parse_modulus(std::string_view text, size_t degree) {
  const std::string_view bits = text.starts_with("0b") ? text.substr(2) : text;
  // No number of this degree has so many decimal digits, so the two ways cannot be taken for each other.
  const bool is_binary =
      bits.find_first_not_of("01") == std::string_view::npos && (bits != text || bits.size() == degree + 1);
  const auto read = is_binary                                  ? number_in_base(bits, 2)
                    : text.starts_with("0x")                   ? number_in_base(text.substr(2), 16)
                    : text.find('x') != std::string_view::npos ? parse_polynomial(text)
                                                               : to_integer(text);
  if (!read) refuse("--modulus {} is no polynomial; write x^3 + x + 1 as that, or as 11, 0xb or 1011", quote(text));
  const u64 modulus = *read;
  if (modulus >> degree != 1) {
    const u64 example = primitive_polynomials(std::min<size_t>(degree, 32), 1).front();
    refuse("--modulus must have the degree {} for 2^{} points, and {} has not; {} is written {} or {:b}", degree,
           degree, quote(text), polynomial_text(example), example, example);
  }
  return modulus;
}

}  // namespace cbs
