#include <barrier>
#include <numeric>
#include <thread>

#include "criteria/blocks/lattice_blocks.hpp"
#include "criteria/p_alpha/merit_tracker.hpp"
#include "criteria/profiles/kernel_polynomial.hpp"
#include "search/cbc.hpp"
#include "support/numbers/exact_sum.hpp"
#include "support/numbers/primes.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

/// Ranks that are threads of this process.
class ThreadPeers final : public Peers {
 public:
  struct Meeting {
    explicit Meeting(size_t ranks) : barrier(static_cast<std::ptrdiff_t>(ranks)), shown(ranks) {}
    std::barrier<> barrier;
    std::vector<const void*> shown;
  };

  ThreadPeers(Meeting& meeting, size_t rank) : meeting_(meeting), rank_(rank) {}

  size_t rank() const override { return rank_; }
  size_t size() const override { return meeting_.shown.size(); }
  void add(std::span<std::int64_t> values) override { reduce(values, std::plus<>()); }
  void keep_largest(std::span<double> values) override {
    reduce(values, [](double a, double b) { return std::max(a, b); });
  }
  std::vector<u64> gather(std::span<const u64> own) override {
    std::vector<u64> all;
    meet(own, [&](size_t, std::span<const u64> theirs) { all.insert(all.end(), theirs.begin(), theirs.end()); });
    return all;
  }
  void exchange(const Parcels& out, const Parcels& in) override {
    meet(out, [&](size_t rank, const Parcels& theirs) {
      if (theirs.counts[rank_] != in.counts[rank]) throw std::logic_error("ranks disagree about a parcel");
      std::copy_n(theirs.data + theirs.offsets[rank_], in.counts[rank], in.data + in.offsets[rank]);
    });
  }

 private:
  template <class Shown, class Read>
  void meet(const Shown& own, Read read) {
    meeting_.shown[rank_] = &own;
    meeting_.barrier.arrive_and_wait();
    for (size_t rank = 0; rank < size(); ++rank) read(rank, *static_cast<const Shown*>(meeting_.shown[rank]));
    meeting_.barrier.arrive_and_wait();
  }

  template <class T, class Combine>
  void reduce(std::span<T> values, Combine combine) {
    meet(std::vector<T>(values.begin(), values.end()), [&](size_t rank, const std::vector<T>& theirs) {
      if (rank != rank_) std::ranges::transform(values, theirs, values.begin(), combine);
    });
  }

  Meeting& meeting_;
  size_t rank_;
};

/// One of very many ranks, whose partners add nothing.
struct LonePeer final : Peers {
  LonePeer(size_t own, size_t all) : own_rank(own), ranks(all) {}
  size_t rank() const override { return own_rank; }
  size_t size() const override { return ranks; }
  size_t own_rank;
  size_t ranks;
};

PAlphaSettings product_weights(std::vector<u64> sizes, size_t alpha, double gamma) {
  PAlphaSettings settings;
  settings.product.assign(4, gamma);
  settings.sizes = std::move(sizes);
  settings.alpha = alpha;
  return settings;
}

Wide kernel_at(const std::vector<Wide>& polynomial, u64 residue, u64 n) {
  Wide value = 0;
  for (const Wide& coefficient : polynomial) value = value * residue * (n - residue) + coefficient;
  return value;
}

}  // namespace

TEST_CASE("An exact sum loses nothing, in any order", "[criteria]") {
  Dice dice(71);
  ExactSum forward;
  std::array<ExactSum, 2> halves;
  Rational expected;
  for (int i = 0; i < 200; ++i) {
    const double term =
        std::ldexp(dice.unit() - 0.5, i < 2 ? 1023 - 2090 * i : static_cast<int>(dice.between(0, 200)) - 100);
    forward.add(term);
    halves.at(i % 2).add(term);
    expected += exactly(term);
  }
  halves[1].add(halves[0]);
  CHECK(forward.value() == expected);
  CHECK(halves[1].value() == expected);
  CHECK(ExactSum().value() == 0);
}

TEST_CASE("Candidates that are not listed are those that would be", "[criteria]") {
  Dice dice(72);
  for (const auto& [prime, n] :
       {std::pair<u64, u64>{2, 2}, {2, 256}, {3, 243}, {7, 343}, {101, 101}, {5, 1000}, {3, 2310}}) {
    std::vector<u64> taken{1, n, prime};
    for (int i = 0; i < 20; ++i) taken.push_back(dice.between(1, n / 2));
    std::ranges::sort(taken);
    std::vector<u64> expected;
    std::ranges::set_difference(half_units(n), taken, std::back_inserter(expected));
    const Candidates all = Candidates::coprime_to(prime_factors(n), n / 2, taken);
    REQUIRE(all.list() == expected);
    const Candidates some = all.part(all.size() / 3, all.size() / 2);
    const std::vector<u64> part = Candidates(expected).part(all.size() / 3, all.size() / 2).list();
    CHECK(some.list() == part);
    for (size_t i = 0; i < part.size(); ++i) CHECK(some[i] == part[i]);
    for (u64 z = 0; z <= n; ++z) CHECK(some.contains(z) == std::ranges::binary_search(part, z));
  }
  const Candidates huge = Candidates::coprime_to({2}, u64{1} << 39, {1});
  CHECK(Candidates::coprime_to({2, 5}, 500'000'000, {1}).size() == 199'999'999);
  CHECK(huge[huge.size() - 1] == (u64{1} << 39) - 1);
}

TEST_CASE("Sums in several words equal those in 256 bits, on any instruction set", "[criteria]") {
  const u64 n = 243;
  const PAlphaSettings settings = product_weights({n}, 6, 0.7);
  const std::vector<Wide> polynomial = kernel_polynomial(6, n);
  Wide expected = 0;
  for (u64 k = 0; k < n; ++k) {
    const auto w = [&](u64 z) { return kernel_at(polynomial, k * z % n, n); };
    expected += (1 + 0.7 * w(1)) * (1 + 0.7 * w(93)) * w(55);
  }
  const LatticeBlocks lattice(n, {});
  for (const bool wide : {false, true}) {
    const auto sum = [&] {
      MeritState state(settings, lattice, wide);
      state.absorb(1);
      state.absorb(93);
      return state.sums(55, false).front();
    };
    const Rational found = sum();
    CHECK(abs(found - to_rational(expected)) < dyadic(n, wide ? -244 : -100));
    on_every_instruction_set([&] { CHECK(sum() == found); });
  }
}

TEST_CASE("The transforms' errors stay well within their bounds", "[criteria]") {
  // Whole blocks, quick and padded; then spread ones: of 2, of 3, a prime, and a large prime's square and cube.
  const auto sizes = GENERATE(std::vector<u64>{2}, std::vector<u64>{4621}, std::vector<u64>{5557},
                              std::vector<u64>{8, 1 << 14, 1 << 16}, std::vector<u64>{27, 59049},
                              std::vector<u64>{40123}, std::vector<u64>{191, 36481}, std::vector<u64>{9409, 912673});
  const u64 n = sizes.back();
  CAPTURE(n);
  const PAlphaSettings settings = product_weights(sizes, n < 20000 ? 6 : 2, 1);
  const LatticeBlocks lattice(n, {2});
  const Block& longest = lattice.all().back();
  REQUIRE(longest.spread() == (n > 20000));
  MeritTracker tracker(settings, lattice);
  // With one coordinate, q is as like w as can be, which is when the errors are greatest.
  tracker.settle({1});
  Dice dice(n);
  for (const int spare_bits : {0, 20}) {
    const std::vector<AllSums::AtSize>& all = tracker.all_sums(spare_bits);
    for (const u64 rotation : {u64{0}, longest.length / 2, longest.length - 1, dice.between(0, longest.length - 1)}) {
      const std::vector<Rational> sums =
          tracker.sums(lattice.generator_turning(longest, rotation % longest.columns, rotation / longest.columns));
      for (size_t s = 0; s < sums.size(); ++s) {
        const Block& block = *all[s].block;
        const u64 entry = rotation % block.length;
        const double found = all[s].sums[block.place_of(entry % block.columns) - block.offset + entry / block.columns];
        CHECK(std::fabs(to_double(exactly(found) + all[s].left_out - sums[s])) <=
              all[s].error / 2 + 0x1p-50 * std::fabs(found));
      }
    }
  }
}

TEST_CASE("A rank's share of the largest lattices has the right entries", "[criteria][large]") {
  for (const u64 n : {u64{1} << 40, u64{1099511627689}, u64{847288609443}}) {
    CAPTURE(n);
    const size_t columns = lay_out_blocks(n).back().columns;
    const LatticeBlocks lattice(n, {1, std::make_shared<LonePeer>(columns - 1, columns)});
    const PAlphaSettings settings = product_weights({n}, 2, 0.5);
    MeritState state(settings, lattice, true);
    const u64 generator = n / 3 + 2;
    state.absorb(generator);
    const Block& block = lattice.all().back();
    CHECK(block.length == totient(n) / 2);
    CHECK(state.entries() < size_t{1} << 23);
    const size_t row = block.rows_in(columns - 1) - 1;
    const u64 unit = power_mod(lattice.root(), columns - 1 + row * columns, n);
    CHECK(lattice.generator_turning(block, columns - 1, row) == std::min(unit, n - unit));
    Wide error = 1 + kernel_at(kernel_polynomial(2, n), multiply_mod(unit, generator, n), n) / 2;
    for (const double* word : state.q_of(block, columns - 1).at) error -= word[row];
    CHECK(abs(error) < 0x1p-240);
  }
}

TEST_CASE("Ranks that divide a lattice find the same as one process, to the last bit", "[criteria]") {
  for (const char* settings :
       {"n=2^8..2^16", "n=40123 alpha=4", "n=3^9,3^10 weights=pod:l!:1/j", "n=2^16 candidates=5",
        "n=2^15..2^16 profiles=2:0.1,4:0.01:points=2^15", "n=2^16 weights=product:0.1+projections:1,4:1",
        "family=polynomial n=2^15", "family=polynomial n=2^15 interlace=3 weights=spod:0.1/j^3",
        "family=polynomial n=2^15 criterion=variance weights=product:0.5"}) {
    CAPTURE(settings);
    const Plan plan(settings_of(std::string("family=lattice criterion=p-alpha s=4 ") + settings), open_net);
    REQUIRE(plan.divides_points());
    LocalLedger alone;
    run_cbc(plan, alone, {});
    ThreadPeers::Meeting meeting(3);
    std::array<LocalLedger, 3> ledgers;
    std::vector<std::jthread> ranks;
    for (size_t rank = 0; rank < ledgers.size(); ++rank)
      ranks.emplace_back([&, rank] {
        run_cbc(plan, ledgers[rank], {1 + rank / 2, 2, std::make_shared<ThreadPeers>(meeting, rank)});
      });
    ranks.clear();
    for (const LocalLedger& ledger : ledgers) CHECK(ledger.snapshot() == alone.snapshot());
  }
}

TEST_CASE("The shortlist of a spread lattice holds the best of all its candidates", "[criteria][large]") {
  for (const u64 n : {u64{1} << 16, u64{32771}}) {
    const Table table = table_of(fmt::format("family=lattice criterion=p-alpha s=3 n={} weights=product:0.5", n));
    const PAlphaSettings settings = product_weights({n}, 2, 0.5);
    const LatticeBlocks lattice(n, {});
    REQUIRE(lattice.spread());
    MeritState state(settings, lattice, false);
    state.absorb(1);
    state.absorb(table.construction.coefficients[1].front());
    const Rational found = state.sums(table.construction.coefficients[2].front(), false).front();
    const std::vector<u64> units = half_units(n);
    CHECK(std::ranges::none_of(units, [&](u64 z) { return state.sums(z, false).front() < found - dyadic(1, -70); }));
  }
}

TEST_CASE("The transforms of a composite lattice give close lower bounds", "[criteria]") {
  // With cycles of every kind: none, of 4, of 2^k, of a large prime, and of many primes.
  const u64 n = GENERATE(6, 12, 200, 2 * 1019, 3 * 1024, 49 * 27, 30030);
  CAPTURE(n);
  const PAlphaSettings settings = product_weights({n}, 6, 1);
  const LatticeBlocks lattice(n, {});
  MeritTracker tracker(settings, lattice);
  tracker.settle({1});
  const std::vector<u64> units = half_units(n);
  UnitSums sums(tracker.lattice());
  const std::vector<double> rough = sums.lower_bounds(std::array{tracker.unit_term(1, 0)}, units, 2);
  const std::vector<double> precise = sums.lower_bounds(std::array{tracker.unit_term(1, 20)}, units, 2);
  for (size_t i = 0; i < units.size(); i += 1 + units.size() / 100) {
    const Rational sum = tracker.sums(units[i]).front();
    // The bound allows for 2.07 n 2^-46, and the errors use up less than half of that.
    CHECK(to_double(sum - exactly(rough[i])) / std::ldexp(n, -46) == Approx(2.07).margin(1));
    CHECK(precise[i] <= to_double(sum) * (1 + 1e-13));
    CHECK(precise[i] >= to_double(sum) * (1 - 1e-5));
  }
}

}  // namespace cbs
