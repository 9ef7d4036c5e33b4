#include "criteria/counting/counter.hpp"
#include "criteria/counting/histogram_simd.hpp"
#include "criteria/forecasts/overlap_simd.hpp"
#include "criteria/vectors/short_vectors.hpp"
#include "criteria/vectors/vector_count.hpp"
#include "support/numbers/floor_sums.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

u128 floor_sum_in_integers(u128 count, u128 a, u128 offset, u128 m) {
  if (count <= 1000) {
    u128 sum = 0;
    for (u128 i = 0; i < count; ++i) sum += (a * i + offset) / m;
    return sum;
  }
  const u128 top = a % m * count + offset % m;
  return count * (count - 1) / 2 * (a / m) + count * (offset / m) + floor_sum_in_integers(top / m, m, top % m, a % m);
}

u64 unit_of(u64 n, u64 from) {
  while (std::gcd(from, n) != 1) ++from;
  return from % n;
}

/// Any generator, or one near a simple fraction of n, which makes the basis lopsided.
u64 some_generator(Dice& dice, u64 n) {
  const u64 near_fraction = n / dice.between(1, 5) + dice.between(1, u64{1} << dice.between(1, 20));
  return unit_of(n, dice.between(0, 1) == 0 ? dice.between(1, n - 1) : near_fraction);
}

Shape some_shape(Dice& dice, size_t order, size_t level) {
  Shape k{1, 1, static_cast<u8>(order - 2)};
  const size_t most = dice.between(0, level - order);
  k[dice.between(0, order - 1)] += static_cast<u8>(most);
  while (level_of(k) < level) ++k[dice.between(0, order - 1)];
  return k;
}

}  // namespace

TEST_CASE("Short vectors never overstate a lattice's pairs, find most of a bad one's, and can count them all",
          "[criteria]") {
  Dice dice(39);
  for (int round = 0; round < 60; ++round) {
    const u64 n = std::array{512U, 521U, 2U * 521U}.at(round % 3);
    const LatticeProjection lattice{
        n,
        dice.between(2, 3),
        {1, round < 6 ? 3 : 2 * dice.between(0, 255) + 1, round < 6 ? 5 : 2 * dice.between(0, 255) + 1}};
    const MeasuredSet measured = measured_set_of(
        "lattice:" + join(std::span(lattice.generators).first(lattice.order), ","), fmt::format("n={}", n));
    const std::vector<CellsPtr> cells = CellCache(measured.scope()).fetch(measured.points, 0, lattice.order);
    std::vector<const u32*> columns(cells.size());
    std::ranges::transform(cells, columns.begin(), [](const CellsPtr& own) { return own->bits.data(); });
    u64 largest = 0;
    for_each_shape(lattice.order, {1, kAll, 9}, [&](const Shape& k) {
      if (level_of(k) < 9) return;
      const u64 pairs = count_shape(columns, k, n);
      const std::optional<u64> counted = pairs_by_vectors(lattice, k);
      CHECK(counted.value_or(pairs) == pairs);
      CHECK((counted || pairs > 20 * n));
      const PairBounds bounds = bounds_on_pairs(lattice, k);
      CHECK(bounds.lower <= pairs);
      CHECK(bounds.upper >= pairs);
      CHECK(bounds_on_pairs(lattice, k, 1e30).upper >= pairs);
      if (counted && lattice.order == 2) CHECK(bounds.lower == bounds.upper);
      if (counted && pairs > 3 * n) CHECK(bounds.upper - bounds.lower < pairs);
      largest = std::max(largest, pairs);
    });
    const u64 found = scan_short_vectors(lattice, 9).sure_pairs;
    CHECK(found <= largest);
    if (round < 6) CHECK(2 * found > largest);
  }
}

TEST_CASE("Floor sums differ by the right amounts, up to a modulus of 2^31", "[criteria]") {
  Dice dice(40);
  for (int round = 0; round < 3000; ++round) {
    const u64 m = (u64{1} << dice.between(round % 2 == 0 ? 4 : 24, 31)) - dice.between(0, 3);
    const u64 a = round % 50 == 0 ? static_cast<u64>(0.6180339887498949 * static_cast<double>(m))
                                  : some_generator(dice, m) * dice.between(1, 4) % m;
    const u64 count = m - dice.between(0, m >> dice.between(0, 31));
    const std::array given{dice.between(0, 2 * m), std::array<u64, 3>{0, m, 2 * m}.at(round % 3)};
    std::array counts{static_cast<double>(count), static_cast<double>(count)};
    std::array offsets{static_cast<double>(given[0]), static_cast<double>(given[1])};
    std::array<double, 2> sums{};
    floor_sums(a, m, counts, offsets.data(), sums.data());
    const u128 apart = floor_sum_in_integers(count, a, given[0], m) - floor_sum_in_integers(count, a, given[1], m);
    CHECK(sums[0] - sums[1] == static_cast<double>(static_cast<std::int64_t>(apart)));
  }
}

TEST_CASE("Scaled bases stay exact in the largest lattices", "[criteria]") {
  Dice dice(41);
  for (int round = 0; round < 3000; ++round) {
    const u64 n = kMostForShortVectors - dice.between(0, 2);
    const LatticeProjection lattice{n, dice.between(2, 3), {1, some_generator(dice, n), some_generator(dice, n)}};
    const Shape k = some_shape(dice, lattice.order, floor_log(2, n));
    const std::array<LatticeVector, 3> basis = ScaledBasis(lattice, k).vectors();
    const auto entry = [&](size_t i, size_t j) { return static_cast<i128>(std::ldexp(basis.at(i).at(j), -k.at(j))); };
    i128 determinant = 0;
    for (size_t i = 0; i < 3; ++i) {
      for (size_t j = 1; j < lattice.order; ++j)
        REQUIRE(static_cast<std::int64_t>((entry(i, 0) * lattice.generators.at(j) - entry(i, j)) % n) == 0);
      const size_t next = (i + 1) % 3;
      const size_t last = (i + 2) % 3;
      determinant += entry(i, 0) * (entry(next, 1) * entry(last, 2) - entry(next, 2) * entry(last, 1));
    }
    REQUIRE(Integer(std::max(determinant, -determinant)) == Integer(n * n));
  }
}

TEST_CASE("Floor sums and walks along the vectors agree in the largest lattices", "[criteria][large]") {
  Dice dice(42);
  size_t compared = 0;
  for (int round = 0; round < 10; ++round) {
    const u64 n = (round < 2 ? kMostForShortVectors : u64{1} << 26) - dice.between(0, 1);
    const LatticeProjection lattice{
        n, 2 + static_cast<size_t>(round % 2), {1, unit_of(n, dice.between(1, n)), unit_of(n, dice.between(1, n))}};
    const Shape k = some_shape(dice, lattice.order, floor_log(2, n));
    const std::optional<u64> pairs = pairs_by_vectors(lattice, k);
    if (pairs.value_or(0) == 0) continue;
    const PairBounds bounds = bounds_on_pairs(lattice, k);
    CHECK(bounds.lower <= pairs.value());
    CHECK(bounds.upper >= pairs.value());
    CHECK(bounds.upper - bounds.lower <= (lattice.order == 2 ? 0 : std::max(n, pairs.value())));
    ++compared;
  }
  CHECK(compared > 6);
}

TEST_CASE("A forecast's phases are close in the largest lattices", "[criteria]") {
  Dice dice(43);
  constexpr u64 kPrime = kMostForShortVectors - 35;
  const std::array lags{Lag{0, doubled(0xffff)}};
  const std::array sums{OverlapSum{lags, 0, 0x8000}};
  for (int round = 0; round < 50; ++round) {
    const auto displacement = static_cast<u32>(dice.between(1, kPrime / 2));
    const u64 generator = dice.between(1, kPrime - 1);
    const std::array low{doubled(displacement)};
    const std::array high{doubled(displacement >> 16)};
    const std::array steps{static_cast<u64>((u128{generator} << 48) / kPrime)};
    const double place = static_cast<double>(generator * displacement % kPrime) / kPrime;
    on_every_instruction_set([&] {
      CHECK(largest_overlaps(sums, {low, high}, steps).largest[0] == Approx(0x1p16 * std::fabs(place - 0.5)).margin(5));
    });
  }
}

}  // namespace cbs
