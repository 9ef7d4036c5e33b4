#include <bit>
#include <cmath>
#include <numeric>
#include <set>

#include "criteria/blocks/field_blocks.hpp"
#include "criteria/p_alpha/merit_tracker.hpp"
#include "results/verify.hpp"
#include "results/write/export.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "tests/measuring.hpp"

namespace cbs {
namespace {

Source rule_of(u64 modulus, size_t interlacing, const std::vector<u64>& generators) {
  Construction rule{&polynomial_family(), 0, {}, {}, nullptr, modulus};
  for (size_t first = 0; first < generators.size(); first += interlacing)
    rule.coefficients.emplace_back(&generators[first], &generators[first] + interlacing);
  return source_of(rule);
}

double merit_of(const Source& rule, const std::string& settings) {
  return to_double(values_of({rule, settings_of("criterion=p-alpha " + settings), ignore_warning}).back());
}

/// The criterion of Dick et al. (2014) under SPOD weights, term by term as the paper has it.
class PaperBound {
 public:
  PaperBound(u64 modulus, size_t alpha, std::vector<double> beta, double constant)
      : modulus_(modulus), alpha_(alpha), beta_(std::move(beta)), constant_(constant) {}

  long double operator()(const std::vector<u64>& generators) const {
    const u64 n = std::bit_floor(modulus_);
    long double total = 0;
    for (u64 v = 1; v < u64{1} << generators.size(); ++v) {
      std::set<size_t> u;
      std::vector<long double> products(n, 1);
      for (size_t i = 0; i < generators.size(); ++i) {
        if ((v >> i & 1) == 0) continue;
        u.insert(i / alpha_);
        for (u64 h = 0; h < n; ++h) products[h] *= omega(h, generators[i]);
      }
      const long double weight =
          gamma({u.begin(), u.end()}, 0) * std::pow(constant_ * std::pow(2, alpha_ * (alpha_ - 1) / 2), u.size());
      total += weight * std::accumulate(products.begin(), products.end(), 0.0L) / n;
    }
    return total;
  }

 private:
  long double omega(u64 h, u64 generator) const {
    u64 product = 0;
    for (size_t bit = 0; bit < 16; ++bit) product ^= (h >> bit & 1) * (generator << bit);
    while (std::bit_width(product) >= std::bit_width(modulus_))
      product ^= modulus_ << (std::bit_width(product) - std::bit_width(modulus_));
    const long double whole = std::ldexp(1.0L, static_cast<int>(alpha_));
    const int floor_log = static_cast<int>(std::bit_width(product)) - static_cast<int>(std::bit_width(modulus_));
    return (1 - (product == 0 ? 0 : std::ldexp(whole - 1, floor_log * static_cast<int>(alpha_ - 1)))) / (whole - 2);
  }

  long double gamma(std::vector<size_t> u, size_t order) const {
    if (u.empty()) return std::tgamma(static_cast<long double>(order + 1));
    const double beta = beta_[u.back()];
    u.pop_back();
    long double sum = 0;
    for (size_t nu = 1; nu <= alpha_; ++nu) sum += (nu == alpha_ ? 2 : 1) * std::pow(beta, nu) * gamma(u, order + nu);
    return sum;
  }

  u64 modulus_;
  size_t alpha_;
  std::vector<double> beta_;
  double constant_;
};

}  // namespace

TEST_CASE("Polynomial lattices have LatNet Builder's merits", "[criteria]") {
  struct Figure {
    u64 modulus;
    size_t interlacing;
    std::string settings;
    std::vector<u64> generators;
    double merit;
    /// Its search broke no tie in a way that mattered, so ours reaches the same merit.
    bool is_found;
  };
  // From its version 2.1.3, with CU:P2, CU:P4 and CU:P6 under -q 2, and CU:IA2 to CU:IA4 under -q 1.
  const std::string singles = "projection-dependent:1,2:0.5:1,3:0.25:2,4:0.4:1,2,5:0.3";
  const std::vector<Figure> figures{
      {1033, 1, "weights=product:0.1", {1, 800, 839, 753, 622, 150}, 8.323057430982184e-05, true},
      {283, 1, "weights=product:1", {1, 218, 90, 76, 146, 255, 15, 3}, 24.62890625, true},
      {16427,
       1,
       "weights=product:1/j^2",
       {1, 13348, 12162, 4357, 2828, 14369, 13234, 12713, 2374, 6961, 12850, 12638},
       7.808747469597885e-06,
       true},
      {65581,
       1,
       "weights=product:0.3",
       {1, 41872, 39498, 12955, 38510, 61314, 32166, 50516},
       7.616127095401463e-05,
       true},
      {529, 1, "alpha=4 weights=product:0.5", {1, 322, 410, 123, 153, 458}, 0.0003238131543215849, true},
      {131, 1, "alpha=6 weights=product:0.7", {1, 106, 78, 23, 66}, 0.0001823991703504453, true},
      {4179,
       1,
       "weights=order-dependent:1,0.1,0.01",
       {1, 2967, 3400, 1165, 1307, 2138, 3195, 466, 752, 2176},
       0.0004466172121465213,
       true},
      {2053, 1, "weights=pod:l!:1/j^2", {1, 1512, 441, 820, 1386, 470, 928, 1495}, 0.001940489552680394, false},
      {1033, 1, "weights=" + singles, {1, 800, 800, 859, 1}, 0.0001308541744947529, true},
      {1033,
       1,
       "weights=product:0.05+order-dependent:0,0.1+projection-dependent:1,2,5:0.3:3,6:1",
       {1, 800, 407, 606, 162, 169},
       0.0006171743466632052,
       true},
      {1033, 2, "bound=goda weights=product:0.1", {1, 824, 449, 393, 350, 843, 357, 871}, 0.0003505847459000724, true},
      {529,
       3,
       "bound=goda weights=product:1/j^2",
       {1, 322, 225, 168, 437, 65, 430, 273, 90, 191, 191, 191},
       1.565868600640892,
       true},
      {285,
       4,
       "bound=goda weights=pod:l!:0.01",
       {1, 175, 229, 153, 96, 81, 251, 149, 130, 130, 130, 65},
       1.50835703086294,
       true},
  };
  for (const Figure& figure : figures) {
    CAPTURE(figure.modulus, figure.settings);
    CHECK(merit_of(rule_of(figure.modulus, figure.interlacing, figure.generators), figure.settings) ==
          Approx(figure.merit).epsilon(1e-10));
    if (!figure.is_found) continue;
    const Table table =
        table_of(fmt::format("family=polynomial repeats=true s={} n={} modulus={} interlace={} {}",
                             figure.generators.size() / figure.interlacing, std::bit_floor(figure.modulus),
                             figure.modulus, figure.interlacing, figure.settings));
    CHECK(table.values.back() == Approx(figure.merit).epsilon(1e-10));
  }
  const Table korobov = table_of("family=polynomial s=6 n=256 modulus=285 method=korobov weights=product:0.2");
  CHECK(factors_of(korobov.construction) == std::vector<u64>{1, 53, 120, 237, 228, 100});
  CHECK(korobov.values.back() == Approx(0.005604774169922418).epsilon(1e-10));
  CHECK(
      table_of("family=lattice criterion=p-alpha s=6 n=1021 weights=product:0.05+projection-dependent:1,2,5:0.3:3,6:1")
          .values.back() == Approx(0.001126606916348879).epsilon(1e-10));
  // Its doubles lose ten digits of this one.
  CHECK(table_of("family=lattice criterion=p-alpha repeats=true s=5 n=4096 alpha=4 weights=" + singles).values.back() ==
        Approx(1.272773173414276e-11).epsilon(1e-5));
}

TEST_CASE("An interlaced search makes the best choices under the paper's own formula", "[criteria]") {
  const auto [modulus, alpha, dimensions] =
      GENERATE(std::tuple<u64, size_t, size_t>{67, 2, 3}, std::tuple<u64, size_t, size_t>{73, 3, 2},
               std::tuple<u64, size_t, size_t>{37, 4, 2});
  const PaperBound bound(modulus, alpha, {0.5, 0.3, 0.1}, 4.5);
  const Table table = table_of(
      fmt::format("family=polynomial s={} n={} modulus={} interlace={} weights=spod:0.5,0.3,0.1 walsh-constant=4.5",
                  dimensions, std::bit_floor(modulus), modulus, alpha));
  std::vector<u64> chosen;
  for (size_t j = 0; j < dimensions; ++j) {
    for (const u64 winner : table.construction.coefficients[j]) {
      chosen.push_back(winner);
      const long double least = bound(chosen);
      for (u64 rival = 1; rival < std::bit_floor(modulus); ++rival) {
        if (std::ranges::count(chosen, rival) > 0) continue;
        chosen.back() = rival;
        CAPTURE(chosen, winner);
        CHECK(bound(chosen) > least * (rival < winner ? 1 + 1e-11L : 1 - 1e-11L));
        chosen.back() = winner;
      }
    }
    CHECK(table.values[j] == Approx(static_cast<double>(bound(chosen))).epsilon(1e-11));
  }
}

TEST_CASE("Random polynomial searches equal the plain search", "[criteria]") {
  Dice dice(26);
  for (int round = 0; round < 60; ++round) {
    const std::string weights = dice.one_of(
        {"product:1", "product:0.7^j", "pod:l!:0.3", "order-dependent:0,0,1", "spod:0.4/j^2", "product:1,0,0.5,0,1,1",
         "projections:1,3:1:2,3,5:0.25:4:1", "spod:0.2+product:0.01+projections:2,4:3"});
    const std::string kind =
        dice.one_of({"alpha=2", "alpha=3", "alpha=6", "interlace=2", "interlace=3 bound=goda", "interlace=4",
                     "candidates=9 interlace=2", "method=korobov interlace=2", "repeats=true"});
    const std::string other = dice.one_of(
        {"criterion=max", "criterion=max passes=2 order=4", "criterion=mean", "criterion=gain", "criterion=variance",
         "criterion=variance weights=pod:l:0.5 window=2",
         "criterion=variance profiles=0.3:1:fade=0.5:window=3,0.25:0.5:symmetric=true:order=2:dimensions=3"});
    const std::string settings = fmt::format("family=polynomial s={} n=2^{} {}", dice.between(1, 6), dice.between(1, 7),
                                             round % 3 == 0 ? other : fmt::format("{} weights={}", kind, weights));
    CAPTURE(settings);
    const Table table = table_of(settings);
    CHECK(verify_table(table, true, 2).empty());
    // evaluate has other ways than both.
    const Loaded loaded = read_source("table", format_table(table));
    CHECK(to_double(values_of({loaded.source, {}, ignore_warning}).back()) ==
          Approx(table.values.back()).epsilon(1e-10));
  }
}

TEST_CASE("Lattices under sums of weights equal the plain search", "[criteria]") {
  const std::string sizes = GENERATE("n=127", "n=120", "n=2^4..2^7", "n=27,81 alpha=6");
  const std::string weights = GENERATE("projections:1,2,4:0.3:2,3:1", "product:0.1+pod:l!:1/j+projections:1,4:2:3:1");
  CAPTURE(sizes, weights);
  CHECK(
      verify_table(table_of(fmt::format("family=lattice criterion=p-alpha s=4 {} weights={}", sizes, weights)), true, 2)
          .empty());
}

TEST_CASE("Listing every projection's weight is the same as a formula for them", "[criteria]") {
  for (const char* family : {"family=lattice criterion=p-alpha n=2^5..2^9", "family=polynomial n=2^9 interlace=2"}) {
    const Table listed = table_of(
        fmt::format("{} s=3 weights=projections:1:1:2:0.5:3:0.25:1,2:0.5:1,3:0.25:2,3:0.125:1,2,3:0.125", family));
    const Table formula = table_of(fmt::format("{} s=3 weights=product:1,0.5,0.25", family));
    CHECK(listed.construction.coefficients == formula.construction.coefficients);
    CHECK(listed.values.back() == Approx(formula.values.back()).epsilon(1e-9));
  }
}

TEST_CASE("The transform of a field stays within its bound, on any instruction set", "[criteria]") {
  // The third is not primitive, and the last is spread.
  const u64 modulus = GENERATE(3, 4179, 283, 32771);
  const PAlphaSettings settings{
      {{{0.5, 0.5}, {}}}, {std::bit_floor(modulus)}, 4, false, DigitalKernel{.levels = {0.125}, .polynomial = modulus}};
  const FieldBlocks field(modulus, {2});
  const Block& units = field.all().back();
  std::optional<Rational> first;
  on_every_instruction_set([&] {
    MeritTracker tracker(settings, field);
    tracker.settle({1});
    for (const int spare_bits : {0, 20}) {
      const AllSums::AtSize all = tracker.all_sums(spare_bits).front();
      for (const u64 turn : {u64{0}, units.length / 3, units.length - 1}) {
        const Rational sum =
            tracker.sums(field.generator_turning(units, turn % units.columns, turn / units.columns)).front();
        const double found = all.sums[units.place_of(turn % units.columns) - units.offset + turn / units.columns];
        CHECK(std::fabs(to_double(exactly(found) + all.left_out - sum)) <= all.error / 2 + 0x1p-50 * std::fabs(found));
      }
    }
    const Rational sum = tracker.sums(units.length).front();
    CHECK(first.value_or(sum) == sum);
    first = sum;
  });
}

TEST_CASE("Leaving out the idle orders of SPOD weights changes no digit", "[criteria]") {
  // Under these weights the ninth order adds less than 1e-12, and the third far more.
  const Table table = table_of("family=polynomial s=30 n=2^8 interlace=2 weights=spod:0.01/j^3");
  const Source rule = source_of(table.construction);
  CHECK(merit_of(rule, "weights=spod:1,2,6,24,120,720,5040,40320:0.01/j^3") ==
        Approx(table.values.back()).epsilon(1e-12));
  CHECK(merit_of(rule, "weights=spod:1,2:0.01/j^3") < table.values.back() * (1 - 1e-6));
}

TEST_CASE("The merit of a Sobol' net is a multiple of its variance", "[criteria]") {
  const auto last = [](const char* settings) {
    return to_double(values_of(measured_set_of("sobol", settings)).back());
  };
  CHECK(last("s=6 n=2^13 criterion=p-alpha alpha=3 weights=product:0.375 randomize=linear") ==
        Approx(last("s=6 n=2^13 criterion=variance decay=0.25 weights=product:0.5")).epsilon(1e-11));
}

TEST_CASE("Interlaced points keep their order under their own scramble, and lose it under the usual one",
          "[criteria]") {
  const Integrand integrand = read_integrand("diffusion:s=1", std::nullopt);
  const auto rate = [&](const char* how) {
    std::array<double, 2> variances{};
    for (size_t i = 0; i < 2; ++i) {
      const u64 n = u64{1} << (4 + 9 * i);
      const Table table = table_of(fmt::format("family=polynomial s=1 n={} interlace=3", n));
      SettingsReader reader(settings_of(how));
      const Source rule = source_of(table.construction);
      variances[i] =
          measure(rule, read_draw_options(reader, rule), integrand, {{n}, 0, 16}, 2).front().variance.value();
    }
    return std::log2(variances[0] / variances[1]) / 18;
  };
  CHECK(rate("randomize=recommended") > 2.5);
  CHECK(rate("randomize=digital-shift") > 2.5);
  CHECK(rate("randomize=linear") < 2.2);
}

TEST_CASE("Arithmetic in GF(2)[x] agrees with the lists of polynomials", "[criteria]") {
  const std::vector<u64> irreducible = irreducible_polynomials(200);
  for (u64 polynomial = 2; polynomial < irreducible.back(); ++polynomial) {
    REQUIRE(proper_factor(polynomial).has_value() != std::ranges::binary_search(irreducible, polynomial));
    if (proper_factor(polynomial)) continue;
    std::set<u64> powers;
    const u64 root = field_generator(polynomial);
    for (u64 e = 1; e < std::bit_floor(polynomial); ++e) powers.insert(power_modulo(root, e, polynomial));
    CHECK(powers.size() == std::bit_floor(polynomial) - 1);
  }
  for (const char* text : {"11", "1011", "0b1011"}) CHECK(parse_modulus(text, 3) == 11);
  CHECK(parse_modulus("1011", 9) == 1011);
}

TEST_CASE("Polynomial searches that cannot be served are refused", "[criteria]") {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"n=1000", "powers of 2"},
      {"n=2^4..2^8", "has one size"},
      {"n=2^33", "at most 2^32"},
      {"n=16 modulus=21", "x^4 + x^2 + 1 has the factor x^2 + x + 1"},
      {"n=16 modulus=11", "must have the degree 4"},
      {"n=16 interlace=5", "--interlace"},
      {"n=16 interlace=2 criterion=max", "leave out --criterion"},
      {"n=16 interlace=2 alpha=4", "--alpha"},
      {"n=16 bound=goda", "with --interlace"},
      {"n=16 interlace=2 bound=goda walsh-constant=2", "--bound dklns"},
      {"n=16 weights=projections:0,1:1", "count from 1"},
      {"n=16 weights=projections:2,2:1", "each once"},
      {"n=16 weights=projections:1,2:-1", "negative"},
      {"n=16 weights=projections:1,2:1:2,1:3", "twice"},
      {"n=16 weights=projections:1,2", "in turn"},
      {"n=16 criterion=variance weights=product:1+projections:1,2:1", "only the criterion p-alpha"},
      {"s=500 n=16 interlace=4 weights=spod:1", "passes 1e140"}};
  for (const auto& refused : cases)
    check_refusal([&] { table_of(std::string("family=polynomial s=3 ") + refused.first); }, refused.second);
}

}  // namespace cbs
