#include "criteria/measures/spectral.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

/// Over all vectors whose square is below `best`.
void try_dual_vectors(std::span<const u64> generators, u64 n, std::int64_t residue, std::int64_t square,
                      std::int64_t& best) {
  if (generators.empty()) {
    if (square > 0 && residue % static_cast<std::int64_t>(n) == 0) best = square;
    return;
  }
  for (std::int64_t h = 0; square + h * h<best; h = h> 0 ? -h : 1 - h)
    try_dual_vectors(generators.subspan(1), n, residue + h * static_cast<std::int64_t>(generators.front()),
                     square + h * h, best);
}

}  // namespace

TEST_CASE("The shortest dual vector is that of a search through all", "[criteria]") {
  Dice dice(8);
  for (int round = 0; round < 400; ++round) {
    const u64 n = dice.between(2, round % 2 == 0 ? 64 : 3000);
    std::vector<u64> generators(dice.between(1, kLargestSpectralOrder));
    for (u64& generator : generators) generator = dice.between(0, n - 1);
    const auto found = static_cast<std::int64_t>(shortest_dual_square(generators, n));
    std::int64_t best = found + 1;
    try_dual_vectors(generators, n, 0, 0, best);
    CAPTURE(n, generators);
    CHECK(best == found);
  }
}

TEST_CASE("The shortest dual vector of a huge lattice is the same in any order of its generators", "[criteria]") {
  Dice dice(9);
  for (int round = 0; round < 200; ++round) {
    const u64 n = dice.between(u64{1} << 47, u64{1} << 48);
    std::vector<u64> generators(dice.between(2, kLargestSpectralOrder));
    for (u64& generator : generators) generator = dice.between(1, n - 1);
    const u128 found = shortest_dual_square(generators, n);
    std::ranges::reverse(generators);
    CHECK(shortest_dual_square(generators, n) == found);
  }
  // The Fibonacci lattice of F_61 points has the dual vector (F_30, F_31), up to signs, whose square is F_61.
  CHECK(shortest_dual_square(std::array<u64, 2>{1, 1548008755920}, 2504730781961) == 2504730781961);
}

TEST_CASE("The normalized spectral test is one over LatNet Builder's", "[criteria]") {
  const Construction lattice{&lattice_family(),
                             0,
                             {65521, LatticeOrder::natural},
                             {{1}, {18303}, {12798}, {32060}, {27716}, {1902}, {21068}, {3411}}};
  Scope scope;
  scope.order = 4;
  const SpectralTest test(lattice.points(), scope, {65521});
  CHECK(1 / test.of({0, 1}) == Approx(1.06256408797579).epsilon(1e-12));
  CHECK(1 / test.of({1, 2, 4}) == Approx(2.21067462790173).epsilon(1e-12));
  CHECK(1 / test.of({0, 1, 2, 3, 4, 5, 6, 7}) == Approx(1.46055169458053).epsilon(1e-12));
  CHECK(1 / std::ranges::min(test.by_dimension(2)) == Approx(7.07140121327224).epsilon(1e-12));
  check_refusal([&] { SpectralTest(lattice.points(), scope, {1000}); }, "make no lattice");
}

}  // namespace cbs
