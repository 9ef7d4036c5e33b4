#include "criteria/measures/quality.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

constexpr std::array kDigitScrambles{"digital-shift", "linear", "nested", "digit-permutation", "i-binomial", "striped"};

std::vector<std::string> all_randomizations() {
  std::vector<std::string> names(kDigitScrambles.begin(), kDigitScrambles.end());
  names.insert(names.end(), {"shift", "random-start"});
  return names;
}

}  // namespace

TEST_CASE("A randomized point is uniform on the square", "[sequences]") {
  const Source halton = open_source("halton").source;
  for (const std::string& name : all_randomizations()) {
    constexpr double kPerCell = 25;
    std::array<double, 35> counts{};
    for (u64 seed = 0; seed < 875; ++seed) {
      const std::vector<double> x = rows_of(halton, fmt::format("s=2 n=1 start=5 randomize={} seed={}", name, seed));
      ++counts.at(static_cast<size_t>(5 * x[0]) * 7 + static_cast<size_t>(7 * x[1]));
    }
    double chi_squared = 0;
    for (const double count : counts) chi_squared += std::pow(count - kPerCell, 2) / kPerCell;
    CAPTURE(name);
    CHECK(chi_squared < 73);  // passed once in 10^4, with 34 degrees of freedom
  }
}

TEST_CASE("A seed fixes the points, whatever their number and dimension", "[sequences]") {
  for (const std::string& name : all_randomizations()) {
    CAPTURE(name);
    const std::vector<double> small = rows_of("halton:dl", "s=2 n=3 seed=7 randomize=" + name);
    const std::vector<double> large = rows_of("halton:dl", "s=5 n=40 seed=7 randomize=" + name);
    for (size_t i = 0; i < small.size(); ++i) CHECK(small[i] == large[i / 2 * 5 + i % 2]);
    CHECK(small != rows_of("halton:dl", "s=2 n=3 seed=8 randomize=" + name));
  }
}

TEST_CASE("Digit scrambles keep C_b in their own base, and so t", "[sequences]") {
  const std::string own = "s=4 n=150 criterion=mean criterion-base=own depth=all";
  const std::string ternary = "s=3 n=97 criterion=mean criterion-base=3 depth=6";
  for (const std::string name : kDigitScrambles) {
    CAPTURE(name);
    CHECK(values_of(measured_set_of("halton", fmt::format("{} randomize={}", own, name))) ==
          values_of(measured_set_of("halton", own)));
    CHECK(values_of(measured_set_of("korobov:12", fmt::format("{} scramble-base=3 randomize={}", ternary, name))) ==
          values_of(measured_set_of("korobov:12", ternary)));
    const MeasuredSet faure = measured_set_of("faure", "s=5 n=625 criterion-base=5 randomize=" + name);
    CHECK(t_value(faure.points, faure.whole_scope(), 1) == 0);
  }
  CHECK(values_of(measured_set_of("halton", "s=4 n=150 randomize=nested")) !=
        values_of(measured_set_of("halton", "s=4 n=150")));
}

TEST_CASE("A keyed permutation is one, at any size", "[sequences]") {
  for (const u64 size : {1UL, 2UL, 16UL, 17UL, 1000UL}) {
    std::vector<bool> hit(size);
    for (u64 x = 0; x < size; ++x) hit.at(RandomKey(size).permute(x, size)) = true;
    CHECK(std::ranges::count(hit, false) == 0);
  }
}

TEST_CASE("A randomization that does not suit the source is refused", "[sequences]") {
  check_refusal([] { rows_of("sobol", "s=2 n=4 randomize=random-start"); }, "Halton");
  check_refusal([] { rows_of("sobol", "s=2 n=4 randomize=linear scramble-base=6"); }, "prime");
}

}  // namespace cbs
