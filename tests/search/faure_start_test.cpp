#include "search/spaces/faure_start.hpp"

#include "support/numbers/primes.hpp"
#include "tests/helpers.hpp"

namespace cbs {

TEST_CASE("In base 53, no ratio of the starting diagonals is 1, 2 or 1/2, of either sign", "[search]") {
  const auto diagonals = leading_diagonals(53);
  u64 least = 53;
  for (u64 pair = 0; pair < u64{52} * 52; ++pair) {
    const u64 i = pair / 52;
    const u64 j = pair % 52;
    const u64 ratio = diagonals[j][0] * (53 + j - i) * inverse_mod(diagonals[i][1], 53) % 53;
    for (u64 x = 1; x < 53 && i != j; ++x) least = std::min(least, x * std::min(x * ratio % 53, 53 - x * ratio % 53));
  }
  CHECK(least >= 3);
}

TEST_CASE("Starting diagonals are invertible in any base", "[search]") {
  for (const u32 base : {2U, 3U, 11U, 23U, 1009U}) {
    const auto diagonals = leading_diagonals(base);
    REQUIRE(diagonals.size() == base);
    CHECK(std::ranges::all_of(diagonals, [&](const auto& pair) { return pair[0] * pair[1] % base != 0; }));
  }
}

}  // namespace cbs
