#include "support/machine/parallel.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <thread>

#include "tests/helpers.hpp"

namespace cbs {
namespace {

u64 sum_on_threads(size_t count, size_t threads) {
  std::vector<u64> by_thread(threads);
  parallel_runs(count, 7, threads, [&](size_t begin, size_t end, size_t thread) {
    parallel_for(end - begin, threads, [&](size_t i, size_t inner) { by_thread.at(thread + inner) += begin + i; });
  });
  return std::accumulate(by_thread.begin(), by_thread.end(), u64{0});
}

void check_forks(int forks) {
  for (; forks > 0; --forks) {
    REQUIRE(sum_on_threads(100, 2) == 4950);
    const pid_t child = fork();
    if (child == 0) {
      alarm(20);
      _exit(sum_on_threads(100, 3) == 4950 ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    CHECK(status == 0);
  }
}

}  // namespace

TEST_CASE("Each index is visited once, and a loop inside a loop has one thread", "[support]") {
  for (size_t count = 8; count < 300; count += 13)
    CHECK(sum_on_threads(count, 2 + count % 4) == count * (count - 1) / 2);
}

TEST_CASE("An exception leaves a loop, and the next loop works", "[support]") {
  CHECK_THROWS_WITH(parallel_for(100, 3,
                                 [](size_t i, size_t) {
                                   if (i == 50) throw std::runtime_error("fifty");
                                 }),
                    "fifty");
  CHECK(sum_on_threads(100, 3) == 4950);
}

TEST_CASE("A forked child has threads of its own", "[support]") { check_forks(1); }

// The sanitizers' own allocator does not survive a fork beside another thread.
TEST_CASE("So it has beside a thread that is in a loop", "[support][large]") {
  const std::jthread busy([](const std::stop_token& stop) {
    while (!stop.stop_requested()) sum_on_threads(1000, 2);
  });
  check_forks(20);
}

TEST_CASE("Numbers of any size add, compare and print as they should", "[support]") {
  const std::string text = "-340282366920938463463374607431768211456";
  CHECK(integer_text(Integer(-2) * pow(Integer(2), 127)) == text);
  CHECK(-parse_integer(text.substr(1)) == -Integer(~u128{0}) - 1);
  CHECK(to_fraction(ratio(6, 4) - 2) == "-1/2");
  CHECK(from_fraction("010/4") == exactly(2.5));
  // Machin's formula.
  const auto arctangent = [](int reciprocal) {
    Wide sum;
    for (int odd = 121; odd > 0; odd -= 2) sum = Wide(1) / odd - sum / (reciprocal * reciprocal);
    return sum / reciprocal;
  };
  CHECK(to_double(abs(16 * arctangent(5) - 4 * arctangent(239) - wide_pi())) < 0x1p-250);
}

}  // namespace cbs
