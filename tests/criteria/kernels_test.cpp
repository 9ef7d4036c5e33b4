#include "criteria/kernels/digit_product.hpp"
#include "criteria/kernels/sieve.hpp"
#include "criteria/lattice/cyclic_correlation.hpp"
#include "sequences/primes.hpp"
#include "tests/support.hpp"

namespace cbs {

TEST_CASE("Leading bits without division equal those by division", "[criteria]") {
  Dice dice(31);
  const std::array<Construction, 5> families{{{FamilyKind::halton, 0, {}, {}},
                                              {FamilyKind::faure, 53, {}, {}},
                                              {FamilyKind::faure, 1021, {}, {}},
                                              {FamilyKind::lattice, 0, {1000003, LatticeOrder::natural}, {}},
                                              {FamilyKind::lattice, 0, {1024, LatticeOrder::radical_inverse}, {}}}};
  for (size_t round = 0; round < 100; ++round) {
    const Construction& family = families.at(round % families.size());
    const size_t j = dice.between(0, family.family == FamilyKind::halton ? 400 : 50);
    const u64 start = round % 3 == 0 && family.family != FamilyKind::lattice ? u64{1} << 40 : 0;
    const size_t bits = dice.between(1, 20);
    Coefficients coefficients(family.family == FamilyKind::faure ? dice.between(1, 4) : 1);
    for (u64& coefficient : coefficients) coefficient = dice.between(1, family.base(j) - 1);
    std::vector<u64> expected(333);
    family.coordinate(j, coefficients)->cells(start, u64{1} << bits, expected);

    const DigitProduct product(*family.coordinate(j, Coefficients{1}), family.base(j), start, expected.size());
    REQUIRE(product.reaches(bits, coefficients.size()));
    on_every_instruction_set([&] {
      Aligned<u32> words;
      product.leading_bits(coefficients, bits, expected.size(), scratch(words, expected.size()));
      std::vector<u64> found;
      for (size_t i = 0; i < expected.size(); ++i) found.push_back(words[i] >> (32 - bits));
      CHECK(found == expected);
    });
  }
}

TEST_CASE("The FFT's error stays well within its bound", "[criteria]") {
  Dice dice(33);
  for (const size_t length : {1UL, 64UL, 509UL, 1001UL, 2310UL}) {
    for (const double offset : {0.0, -0.5}) {
      std::vector<double> a(length);
      std::vector<double> b(length);
      for (size_t i = 0; i < length; ++i) std::tie(a[i], b[i]) = std::tuple{dice.unit() + offset, dice.unit() + offset};
      const CyclicCorrelation correlation(length);
      CyclicCorrelation::Spectrum first;
      CyclicCorrelation::Spectrum second;
      correlation.transform_first(a, first);
      correlation.transform_second(b, second);
      std::ranges::transform(first, second, first.begin(), CyclicCorrelation::term);
      const std::span<const double> found = correlation.invert(first);
      long double error = 0;
      for (size_t c = 0; c < length; c += 1 + length / 100) {
        long double sum = 0;
        for (size_t t = 0; t < length; ++t) sum += static_cast<long double>(a[t]) * b[(t + c) % length];
        error = std::max(error, std::fabs(sum - found[c]));
      }
      const auto norm = [](const std::vector<double>& v) {
        return std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0));
      };
      CHECK(error < CyclicCorrelation::kError / 2 * norm(a) * norm(b));
    }
  }
}

}  // namespace cbs
