#include "tests/helpers.hpp"

namespace cbs {

TEST_CASE("Reports in any order give the same winner, and only when all are in", "[search]") {
  Dice dice(51);
  for (int round = 0; round < 50; ++round) {
    std::vector<u64> scores(dice.between(1, 60));
    for (u64& score : scores) score = dice.between(0, 5);
    LocalLedger ledger({}, 3);
    std::vector<Run> runs;
    for (Run run; (run = ledger.lease({0, scores.size(), 1, dice.between(1, 9)})).size() > 0;) {
      runs.insert(runs.begin() + static_cast<std::ptrdiff_t>(dice.between(0, runs.size())), run);
    }
    for (const Run& run : runs) {
      REQUIRE_FALSE(ledger.decided(0));
      for (size_t i = run.begin; i < run.end; ++i) ledger.offer(0, {i, scores[i]});
      ledger.settle(0, run);
    }
    REQUIRE(ledger.decided(0));
    CHECK(ledger.winner(0).candidate == static_cast<u64>(std::ranges::min_element(scores) - scores.begin()));
  }
}

TEST_CASE("A resumed step lends exactly what was not settled", "[search]") {
  LocalLedger ledger({{}, 20, {{0, 3}, {8, 12}}, Choice{9, 1}});
  CHECK(ledger.lease({0, 20, 1, 100}) == Run{3, 8});
  CHECK(ledger.lease({0, 20, 1, 100}) == Run{12, 20});
  CHECK(ledger.lease({0, 20, 1, 100}).size() == 0);
  CHECK_THROWS(ledger.lease({0, 21, 1, 100}));
}

}  // namespace cbs
