#include "sequences/designs/kronecker.hpp"
#include "sequences/digital.hpp"
#include "sequences/words_simd.hpp"
#include "tests/helpers.hpp"

namespace cbs {

TEST_CASE("The vector scramble flips each digit by its own node's coin", "[sequences]") {
  Dice dice(91);
  const RandomKey key(5);
  for (const int zeros : {0, 31, 44, 63}) {
    std::vector<u64> words(300);
    for (u64& word : words) word = dice.between(0, ~u64{0} - 1) >> zeros << zeros;
    std::vector<u64> expected;
    for (const u64 word : words) {
      u64 flipped = word;
      for (size_t place = 0, node = 1; place < 64; node = 2 * node + (word >> (63 - place) & 1), ++place) {
        const size_t top = place / 6 * 6;
        if (place == top) node = 1;
        flipped ^= (key[top][top == 0 ? 0 : word >> (64 - top)].bits() >> node & 1) << (63 - place);
      }
      expected.push_back(flipped);
    }
    on_every_instruction_set([&] {
      std::vector<u64> found = words;
      scramble_words(found, key);
      CHECK(found == expected);
    });
  }
}

TEST_CASE("Words become the nearest doubles below 1", "[sequences]") {
  Dice dice(92);
  std::vector<u64> words{0, 1, ~u64{0}, ~u64{0} - 1024, (u64{1} << 63) + 1024, (u64{1} << 63) + 3072};
  for (int i = 0; i < 200; ++i) words.push_back(dice.between(0, ~u64{0} - 1) >> i % 64);
  on_every_instruction_set([&] {
    std::vector<double> found(words.size());
    words_to_doubles(words, 64, found.data());
    for (size_t i = 0; i < words.size(); ++i)
      CHECK(found[i] == std::min(static_cast<double>(words[i]) * 0x1p-64, 1 - 0x1p-53));
  });
}

TEST_CASE("Fractions become the nearest doubles below 1, halfway cases too", "[sequences]") {
  Dice dice(94);
  for (const u64 denominator : {u64{3}, u64{1000}, static_cast<u64>(power(3, 40)), ~u64{0}, u64{3} << 60}) {
    // Over 3 * 2^60, the last of these is halfway between 1/2 and the next double.
    std::vector<u64> words{0, 1, denominator - 1, denominator / 2 + (denominator >> 54)};
    for (int i = 0; i < 200; ++i) words.push_back(dice.between(0, denominator - 1) >> i % 3 * 20);
    const CoordinatePtr coordinate = formula_coordinate(2, denominator, [&](u64 i) { return words[i]; });
    on_every_instruction_set([&] {
      std::vector<double> found(words.size());
      coordinate->doubles(0, found);
      for (size_t i = 0; i < words.size(); ++i)
        CHECK(found[i] == std::min(to_double(ratio(words[i], denominator)), 1 - 0x1p-53));
    });
  }
}

TEST_CASE("Dense matrices give the same numerators in runs as one at a time", "[sequences]") {
  Dice dice(95);
  for (const u32 base : {3U, 5U, 53U, 257U, 65521U, 2097143U}) {
    GeneratingMatrix matrix =
        square_matrix(base, [&](size_t, size_t) { return static_cast<u32>(dice.between(1, base - 1)); });
    matrix.shift = matrix.columns.back();
    if (base == 5) matrix.columns.resize(2);  // the index wraps
    const DigitalCoordinate coordinate(matrix);
    for (const u64 first : {u64{0}, static_cast<u64>(power(base, 2)) - 7, kIndexLimit - 600}) {
      std::vector<u64> expected(600);
      for (size_t i = 0; i < expected.size(); ++i) coordinate.numerators(first + i, {&expected[i], 1});
      on_every_instruction_set([&] {
        std::vector<u64> found(expected.size());
        coordinate.numerators(first, found);
        CHECK(found == expected);
      });
    }
  }
}

TEST_CASE("Runs of points equal single ones, from any start and on any threads", "[sequences]") {
  Dice dice(93);
  for (const char* source : {"sobol", "lattice:p-alpha", "korobov:76", "halton"}) {
    for (const char* flags : {"", " randomize=shift tent=true", " randomize=nested"}) {
      const Draw drawn =
          draw_points(open_source(source).source,
                      settings_of(fmt::format("s=11 n=2503 start={}{}", dice.between(0, 5000), flags)), ignore_warning);
      std::vector<double> rows(drawn.count * 11);
      fill_rows(drawn.points, drawn.first, rows, 3);
      for (u64 i = 0; i < drawn.count; i += dice.between(1, 40))
        CHECK(point_rows(drawn.points, drawn.first + i, 1) == std::vector(&rows[11 * i], &rows[11 * i] + 11));
    }
  }
}

TEST_CASE("The tent map is 1 - |2x - 1|, and stays below 1", "[sequences]") {
  for (const char* source : {"sobol", "halton", "korobov:5", "monte-carlo"}) {
    const std::vector<double> plain = rows_of(source, "s=3 n=12");
    const std::vector<double> folded = rows_of(source, "s=3 n=12 tent=true");
    for (size_t i = 0; i < plain.size(); ++i) {
      CHECK(folded[i] == Approx(1 - std::fabs(2 * plain[i] - 1)).epsilon(0).margin(1e-15));
      CHECK(folded[i] < 1);
    }
  }
}

TEST_CASE("A unit-linear scramble keeps the differences of first digits, and so the factors", "[sequences]") {
  const Draw drawn = draw_points(open_source("halton:dl").source, settings_of("s=6 n=13 randomize=unit-linear seed=4"),
                                 ignore_warning);
  const Coordinate& last = *drawn.points.coordinates.back();
  for (u64 i = 0; i < 13; ++i) CHECK(cell_at(last, i, 13) == (cell_at(last, 0, 13) + 11 * i) % 13);
  CHECK(rows_of("halton:dl", "s=6 n=13 randomize=unit-linear") !=
        rows_of("halton:dl", "s=6 n=13 randomize=digital-shift"));
}

TEST_CASE("Kronecker sequences take the golden ratio, its kin, or steps of one's own", "[sequences]") {
  CHECK(rows_of("kronecker:golden", "s=1 n=3 start=2^40") == rows_of("kronecker:(sqrt(5)-1)/2", "n=3 start=2^40"));
  CHECK(rows_of("kronecker:sqrt(2),sqrt(3)", "n=50") == rows_of("kronecker", "s=2 n=50"));
  const std::vector<double> plastic = rows_of("kronecker:golden", "s=2 n=1 start=1");
  CHECK(plastic[0] == Approx(0.7548776662466927).epsilon(1e-15));
  CHECK(plastic[1] == Approx(plastic[0] * plastic[0]).epsilon(1e-15));
  check_refusal([] { open_source("kronecker:0.5,2"); }, "whole number");
}

TEST_CASE("The leading 64 bits of a fraction are those of long division", "[sequences]") {
  Dice dice(7);
  for (int round = 0; round < 200; ++round) {
    const u64 whole = round < 2 ? ~u64{0} - round : dice.between(2, u64{1} << dice.between(2, 63));
    const std::array<u64, 5> numerators{0, 1, whole / 2, whole - 1, dice.between(0, whole - 1)};
    std::array<u64, 5> cells{};
    formula_coordinate(2, whole, [&](u64 i) { return numerators.at(i); })->cells(0, kTwoTo64, cells);
    for (size_t i = 0; i < cells.size(); ++i) CHECK(cells[i] == static_cast<u64>((u128{numerators[i]} << 64) / whole));
  }
}

}  // namespace cbs
