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
  check_refusal([] { parse_sizes("1000..3000", 2, 9999); }, "does not lead");
  check_refusal([] { parse_duration("3 weeks", "--time-limit"); }, "--time-limit");
}

}  // namespace cbs
