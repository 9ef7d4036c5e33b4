#include "support/numbers/primes.hpp"
#include "tests/naive.hpp"

namespace cbs {
namespace {

Rational naive_value(const MeasuredSet& measured, size_t j) {
  const Scope scope = measured.scope();
  Rational value;
  for (const u64 n : scope.sample.sizes) {
    const NaivePoints naive(measured.points, scope, n);
    const std::vector<Projection> projections = naive_projections(scope, j, scope.depth_at(n));
    for (const Projection& projection : projections) {
      const Rational c = naive.largest_c(projection, scope.depth_at(n));
      value = measured.criterion_name() == "max" ? std::max(value, c) : value + c / projections.size();
    }
  }
  return value;
}

}  // namespace

TEST_CASE("max and mean equal a count of pairs, on every instruction set", "[criteria]") {
  Dice dice(11);
  for (int round = 0; round < 40; ++round) {
    const std::string source =
        dice.one_of({"halton:fl", "halton:offset", "faure", "sobol", "monte-carlo", "kronecker"});
    std::string settings = fmt::format("s=4 n={},", dice.between(2, 45));
    settings += dice.one_of({"", "", "33"});
    settings += " criterion=" + dice.one_of({"max", "mean"});
    settings += " criterion-base=" + dice.one_of({"2", "2", "2", "3", "53", "own", "primes", "3,2,10,2"});
    settings += " depth=" + dice.one_of({"auto", "auto", "1", "7", "14", "all"});
    settings += " start=" + dice.one_of({"0", "1", "2^40"});
    settings +=
        dice.one_of({" order=1", " order=2 window=all", " order=3 window=all,2", " order=4 window=3", " window=1"});
    CAPTURE(source, settings);
    const MeasuredSet measured = measured_set_of(source, settings);
    std::vector<Rational> expected;
    for (size_t j = 0; j < 4; ++j) {
      expected.push_back(naive_value(measured, j));
      CHECK(measured.criterion->plain()(measured.points, j, j + 1, std::nullopt) == expected.back());
    }
    on_every_instruction_set([&] { CHECK(values_of(measured) == expected); });
  }
}

TEST_CASE("Histograms with wide counters equal plain counts", "[criteria][large]") {
  for (const char* settings : {"s=3 n=32767,32768 criterion=mean", "s=3 n=70000 depth=4 criterion=mean"}) {
    for (const char* source : {"halton", "lattice:1,0,1"}) {
      const MeasuredSet measured = measured_set_of(source, source[0] == 'h' ? settings : "n=70000 criterion=mean");
      const Rational expected = measured.criterion->plain()(measured.points, 2, 3, std::nullopt);
      on_every_instruction_set([&] { CHECK(values_of(measured).back() == expected); });
    }
  }
}

TEST_CASE("In its own bases Halton has the closed form of Proposition 4.3.5", "[criteria]") {
  for (const u64 n : {2UL, 30UL, 211UL, 1000UL}) {
    const MeasuredSet measured =
        measured_set_of("halton:dl", fmt::format("s=3 n={} start=17 criterion-base=own depth=all", n));
    const std::vector<CellsPtr> cells = CellCache(measured.scope()).fetch(measured.points, 0, 3);
    for (const Tally& tally : Counter(measured.scope(), 3, {0, 6, kAll}, {n}).count({cells, {0, 1, 2}}).front()) {
      u64 boxes = 1;
      for (size_t j = 0; j < 3; ++j) boxes *= static_cast<u64>(power(nth_prime(j), tally.k[j]));
      const u64 q = (n - 1) / boxes;
      CHECK(tally.pairs == q * (2 * n - q * boxes - boxes));
    }
  }
}

TEST_CASE("Values past 128 bits compare exactly", "[criteria]") {
  const MeasuredSet twins = measured_set_of("lattice:0,0", "n=3 criterion-base=1009 depth=100");
  CHECK(values_of(twins).back() == Rational(pow(Integer(1009), 100)));
}

}  // namespace cbs
