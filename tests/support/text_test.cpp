#include "support/numbers/portable_math.hpp"
#include "tests/helpers.hpp"

namespace cbs {

TEST_CASE("Counts, sizes and times are read as users type them", "[support]") {
  for (const char* text : {"1000", "1e3", "10^3", " 1000 "}) CHECK(parse_count(text, "-n", 0, 1000) == 1000);
  CHECK(parse_sizes("2^2..2^4,3,8", 2, 100) == std::vector<u64>{3, 4, 8, 16});
  CHECK(parse_sizes("3^1..3^3", 2, 100) == std::vector<u64>{3, 9, 27});
  for (const char* text : {"5400", "90m", "1.5h", "1h30m", "01:30:00"}) CHECK(parse_duration(text, "time") == 5400);
}

TEST_CASE("Numbers that are wrong or huge are refused, not wrapped around", "[support]") {
  for (const char* text : {"", "-1", "1.5", "ten", "2^", "nan"})
    check_refusal([&] { parse_count(text, "-n", 0, 9); }, "whole number");
  for (const char* text : {"2^64", "2^9999999999", "1e30", "18446744073709551617"}) {
    check_refusal([&] { parse_count(text, "-n", 0, ~u64{0}); }, "at most");
  }
  check_refusal([] { parse_sizes("2^10..3000", 2, 9999); }, "does not lead");
  check_refusal([] { parse_sizes("3000..1000", 2, 9999); }, "does not lead");
  check_refusal([] { parse_duration("3 weeks", "--time-limit"); }, "--time-limit");
}

TEST_CASE("Times are read as Slurm writes them", "[support]") {
  CHECK(parse_duration("30:00", "time") == 1800);
  CHECK(parse_duration("1-00:00:00", "time") == 86400);
  CHECK(parse_duration("2-12", "time") == 216000);
  CHECK(parse_duration("0-1:30", "time") == 5400);
  for (const char* text : {"-1:00", "1-", "1-2-3", "1:2:3:4"})
    check_refusal([&] { parse_duration(text, "time"); }, "positive time");
}

TEST_CASE("Marks between thousands are named as the cause", "[support]") {
  check_refusal([] { parse_sizes("10,000", 1, 99999); }, "write 10000");
  check_refusal([] { parse_sizes("1,048,576", 2, 99999); }, "write 1048576");
  check_refusal([] { parse_count("21,201", "-s", 1, 99999); }, "write 21201");
  CHECK(thousands_warning("16,384").value().find("write -n 16384") != std::string::npos);
  for (const char* text : {"16384", "1000,2000", "16, 384", "64,128,1024", "16,32"})
    CHECK_FALSE(thousands_warning(text));
}

TEST_CASE("The portable logarithm and exponential are as good as libm's", "[support]") {
  Dice dice(81);
  for (int round = 0; round < 2000; ++round) {
    const double x = (dice.unit() - 0.5) * (round % 2 == 0 ? 1400 : 2);
    CHECK(portable_exp(x) == Approx(std::exp(x)).epsilon(1e-15));
    CHECK(portable_log(std::exp(x)) == Approx(std::log(std::exp(x))).epsilon(1e-15));
  }
}

}  // namespace cbs
