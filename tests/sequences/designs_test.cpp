#include <set>

#include "sequences/designs/stratified.hpp"
#include "tests/naive.hpp"

namespace cbs {
namespace {

/// How many of the side by side squares of coordinates a and b hold a point.
size_t squares_hit(const std::vector<double>& rows, size_t dimensions, size_t a, size_t b, double side) {
  std::set<std::pair<double, double>> hit;
  for (size_t i = 0; i < rows.size(); i += dimensions)
    hit.emplace(std::floor(rows[i + a] * side), std::floor(rows[i + b] * side));
  return hit.size();
}

}  // namespace

TEST_CASE("Designs have their defining balance", "[sequences]") {
  const std::vector<double> latin = rows_of("latin-hypercube", "s=6 n=49 seed=1");
  const std::vector<double> array = rows_of("orthogonal-array", "s=8 n=49 seed=1");
  for (size_t a = 0; a < 6; ++a) CHECK(squares_hit(latin, 6, a, a, 49) == 49);
  CHECK(squares_hit(latin, 6, 0, 1, 7) < 49);
  for (size_t a = 0; a < 8; ++a) {
    for (size_t b = 0; b < a; ++b) CHECK(squares_hit(array, 8, a, b, 7) == 49);
  }
  CHECK(squares_hit(rows_of("jittered", "s=2 n=36"), 2, 0, 1, 6) == 36);
}

TEST_CASE("Padding and supercubes keep the nets they are made of", "[sequences]") {
  const std::vector<double> padded = rows_of("sobol", "s=4 n=64 pad=2 randomize=nested");
  CHECK(squares_hit(padded, 4, 0, 1, 8) == 64);
  CHECK(squares_hit(padded, 4, 2, 3, 8) < 64);
  const std::vector<double> groups = rows_of("sobol", "s=4 n=64 supercube=2 randomize=nested");
  CHECK(squares_hit(groups, 4, 0, 1, 8) == 64);
  CHECK(squares_hit(groups, 4, 2, 3, 8) == 64);
  CHECK(squares_hit(groups, 4, 0, 2, 8) > 30);
}

TEST_CASE("A size that a design cannot have is refused, with the nearest", "[sequences]") {
  check_refusal([] { rows_of("jittered", "s=3 n=60"); }, "-n 64");
  check_refusal([] { rows_of("orthogonal-array", "s=3 n=100"); }, "-n 121");
  check_refusal([] { rows_of("orthogonal-array", "s=9 n=49"); }, "-n 121");
  check_refusal([] { rows_of("sobol", "s=2 n=100 fold=box"); }, "-n 128");
}

TEST_CASE("The stratified sampler has the closed-form M_b(k) at every n, and extends", "[sequences]") {
  for (const u32 base : {2U, 3U, 4U, 10U}) {
    const std::vector<double> longest = point_rows(stratified_points(base, 70, RandomKey(5)), 0, 70);
    for (u64 n = 2; n <= 70; ++n) {
      const PointSet points = stratified_points(base, n, RandomKey(5));
      CHECK(point_rows(points, 0, n) == std::vector(longest.data(), longest.data() + n));
      const NaivePoints naive(points, {{{n}, 0}, base, 1, {1}, std::nullopt, kAll}, n);
      const auto pairs = naive.pairs({0});
      for (u8 k = 1; k <= 7; ++k) {
        const auto cells = static_cast<u64>(power(base, k));
        const u64 q = (n - 1) / cells;
        CHECK(naive.c({0}, pairs, {k}) == ratio(cells * q * (2 * n - q * cells - cells), n * (n - 1)));
      }
    }
  }
}

TEST_CASE("The extensible grid is the fixed one at n = b^(2k)", "[sequences]") {
  for (const auto& [base, side] : {std::pair{2, 16}, {3, 27}, {5, 5}}) {
    std::set<std::pair<double, double>> expected;
    std::set<std::pair<double, double>> found;
    const std::vector<double> rows = rows_of("grid", fmt::format("base={} n={}", base, side * side));
    for (size_t i = 0; i < rows.size(); i += 2) found.emplace(rows[i], rows[i + 1]);
    for (int x = 0; x < side; ++x) {
      for (int y = 0; y < side; ++y) expected.emplace(1.0 * x / side, 1.0 * y / side);
    }
    CHECK(found == expected);
  }
}

}  // namespace cbs
