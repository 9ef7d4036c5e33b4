#include <set>

#include "results/verify.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/sobol.hpp"
#include "tests/helpers.hpp"

namespace cbs {

TEST_CASE("The primitive polynomials are Joe and Kuo's, in their order", "[search]") {
  std::vector<u64> theirs = factors_of(joe_kuo_numbers(joe_kuo_dimensions()));
  theirs.erase(theirs.begin());
  CHECK(primitive_polynomials(1, theirs.size()) == theirs);
}

TEST_CASE("A Sobol' table verifies, and depends on neither threads nor instruction set", "[search]") {
  for (const char* settings : {"s=12 n=2^3..2^9 beam=300,7@6", "s=4 n=2^13 beam=130", "s=3 n=2", "s=1 n=8",
                               "s=9 n=64 weights=pod:l!:1/j^2 window=3"}) {
    CAPTURE(settings);
    const Table table = table_of(std::string("family=sobol ") + settings, 1);
    CHECK(verify_table(table, true, 2).empty());
    const std::vector<u64> polynomials = factors_of(table.construction);
    CHECK(std::set(polynomials.begin(), polynomials.end()).size() == polynomials.size());
    on_every_instruction_set(
        [&] { CHECK(format_table(table_of(std::string("family=sobol ") + settings, 3)) == format_table(table)); });
    CHECK(format_table(read_source("f", format_table(table)).table.value()) == format_table(table));
  }
}

TEST_CASE("Verifying notices any changed direction number", "[search]") {
  const Table table = table_of("family=sobol s=9 n=4..16");
  for (size_t slot = 2; slot < table.construction.coefficients.back().size(); ++slot) {
    Table altered = table;
    altered.construction.coefficients.back()[slot] ^= 2;
    CHECK_FALSE(verify_table(altered, true, 1).empty());
  }
}

TEST_CASE("Weights that shrink past the range of floats still part the coordinates", "[search]") {
  const Table table = table_of("family=sobol s=200 n=2^9 beam=1 weights=product:0.5^j");
  const std::vector<Coefficients>& rows = table.construction.coefficients;
  CHECK(std::count(rows.back().begin() + 1, rows.back().begin() + 10, 1U) < 9);
}

TEST_CASE("Sobol' searches that cannot be are refused by cause", "[search]") {
  const auto check = [](const std::string& settings, const char* words) {
    check_refusal([&] { const Plan plan(settings_of("family=sobol " + settings), open_net); }, words);
  };
  check("s=5 n=1000", "try -n 1024");
  check("s=5 n=1000 criterion=max", "powers of 2");
  check("s=5 n=2^33", "at most 2^32");
  check("s=5 n=2^12 dual-from=100", "power of 2");
  check("s=5 n=2^12 dual-beam=4", "--dual-from");
  check("s=2000 n=64 weights=product:1", "overflows");
  check("s=9 n=64 weights=product:1e300", "overflows");
  check("s=30 n=64 weights=pod:l!:1/j", "--order");
  check("s=5 n=64 weights=product:0", "all 0");
  check("s=5 n=64 profiles=2:1", "from 0.125 to 0.9");
  check("s=5 n=64 profiles=0.5:1:dimensions=4", "no profile reaches");
  check("s=5 n=64 beam=8@2", "--beam takes a width");
  check("s=5 n=64 criterion=max beam=8", "--criterion variance");
}

}  // namespace cbs
