#include "jobs/remote_ledger.hpp"

#include "tests/helpers.hpp"

namespace cbs {

TEST_CASE("Every rank is two hops from rank 0 at the most, and none has many children", "[jobs]") {
  for (const size_t ranks : {2UL, 6UL, 7UL, 31UL, 32UL, 64UL, 1024UL}) {
    const RankTree tree(candidates_between(0, ranks));
    size_t children = 0;
    for (size_t rank = 0; rank < ranks; ++rank) {
      const std::vector<size_t> own = tree.children(rank);
      children += own.size();
      REQUIRE((own.size() <= 5 || (own.size() - 1) * (own.size() - 1) < ranks));
      for (const size_t child : own) REQUIRE(tree.parent(child) == rank);
      if (rank > 0 && !own.empty()) REQUIRE(tree.parent(rank) == 0);
    }
    CHECK(children == ranks - 1);
  }
}

TEST_CASE("Without a silent relay, its children report to another", "[jobs]") {
  const RankTree tree({0, 2, 3, 4, 5, 6, 7});
  CHECK(tree.children(0) == std::vector<size_t>{2, 3, 4, 5, 6});
  CHECK(tree.parent(7) == 2);
}

TEST_CASE("A relay borrows once for its children, and reports once", "[jobs]") {
  RemoteLedger relay(1, RankTree(candidates_between(0, 8)), 1);  // its children are 6 and 7
  const auto mail = [&] {
    std::vector<std::pair<size_t, Json>> letters;
    for (const auto& letter : relay.collect()) letters.emplace_back(letter.to, Json::parse(letter.text));
    return letters;
  };
  const Json ask{{"type", "lease"}, {"request", LeaseRequest{0, 9, 1, 4}}};
  for (const size_t child : {6UL, 7UL}) relay.deliver(child, ask);
  auto letters = mail();
  REQUIRE(letters.size() == 1);
  CHECK(letters[0].second.at("request").get<LeaseRequest>().borrowers == 3);

  relay.deliver(0, {{"type", "run"}, {"run", Run{0, 9}}, {"last", true}});
  letters = mail();
  REQUIRE(letters.size() == 2);
  CHECK(letters[1].second.at("run").get<Run>() == Run{3, 6});
  CHECK(relay.lease({0, 9, 1, 4}) == Run{6, 9});
  CHECK(relay.lease({0, 9, 1, 4}).size() == 0);

  relay.offer(0, {7, 1});
  relay.deliver(6, {{"type", "offer"}, {"step", 0}, {"choice", Choice{2, 5}}});
  relay.settle(0, {6, 9});
  relay.deliver(7, {{"type", "settle"}, {"step", 0}, {"run", Run{3, 6}}});
  CHECK(mail().size() == 1);
  relay.deliver(6, {{"type", "settle"}, {"step", 0}, {"run", Run{0, 3}}});
  letters = mail();
  REQUIRE(letters.size() == 1);
  CHECK(letters[0].second.at("run").get<Run>() == Run{0, 9});
}

}  // namespace cbs
