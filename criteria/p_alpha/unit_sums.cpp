#include "criteria/p_alpha/unit_sums.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "support/machine/parallel.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

/// The error of a sum is below 2 to minus this, times |q| |w|, in Euclidean norms; a test measures the margin.
constexpr int kUnitSumBits = UnitSums::kRoughBits + 4;

struct Cycle {
  u64 root;
  u64 order;
};

/// Those of a prime power, as residues of the whole divisor that are 1 modulo the rest of it.
void add_cycles(u64 prime, u64 divisor, std::vector<Cycle>& cycles) {
  u64 own = 1;
  while (divisor / own % prime == 0) own *= prime;
  const u64 rest = divisor / own;
  const auto add = [&](u64 root, u64 order) {
    if (order > 1) cycles.push_back({1 + rest * multiply_mod(root - 1, inverse_mod(rest % own, own), own), order});
  };
  const u64 root = common_root(prime, own) % own;
  if (prime != 2) return add(root, totient(own));
  add(own - 1, std::min<u64>(own / 2, 2));
  add(root, own / 4);
}

/// By entry, as doubles or as one limb.
std::vector<double> w_of(const MeritState& state, const Block& block, std::optional<Limb> limb) {
  std::vector<double> w(block.rows);
  state.for_each_w(block, 0, 1, [&](size_t row, const Words& own, size_t count) {
    if (limb) return peel(own, *limb, std::span(w).subspan(row, count));
    std::copy_n(own.at[0], count, &w[row]);
  });
  return w;
}

}  // namespace

UnitSums::UnitSums(const MeritState& state) {
  for (const Block& block : state.blocks()) groups_.push_back(group_of(state, block));
}

UnitSums::Group UnitSums::group_of(const MeritState& state, const Block& block) {
  const u64 divisor = block.divisor;
  std::vector<Cycle> cycles;
  for (const u64 prime : prime_factors(divisor)) add_cycles(prime, divisor, cycles);
  std::ranges::sort(cycles, std::greater{}, &Cycle::order);
  Group group;
  group.units = {static_cast<u32>(1 % divisor)};
  std::vector<int> lengths{1};
  // The last dimension of the grid is the one whose places are next to each other.
  for (const Cycle& cycle : cycles) {
    for (size_t i = 0, more = group.units.size() * (cycle.order - 1); i < more; ++i)
      group.units.push_back(static_cast<u32>(group.units[i] * cycle.root % divisor));
    lengths.insert(lengths.begin() + 1, static_cast<int>(cycle.order));
  }
  std::vector<u32> entry_of(divisor / 2 + 1);
  for (u32 entry = 0; const u64 unit : half_units(divisor)) entry_of[unit % divisor] = entry++;
  for (u32& unit : group.units) {
    unit = std::min(unit, static_cast<u32>(divisor - unit));
    group.entries.push_back(entry_of[unit]);
  }

  const size_t size = group.units.size();
  const auto last = static_cast<size_t>(lengths.back());
  group.spectrum_size = size / last * (last / 2 + 1);
  const Spectrum spectrum(group.spectrum_size);
  const LargeArray<double> grid(size);
  const auto rank = static_cast<int>(lengths.size());
  group.forward = make_plan(
      [&] { return fftw_plan_dft_r2c(rank, lengths.data(), grid.data(), for_fftw(spectrum.data()), kPlanFlags); });
  group.backward = make_plan(
      [&] { return fftw_plan_dft_c2r(rank, lengths.data(), for_fftw(spectrum.data()), grid.data(), kPlanFlags); });
  group.w = group.transform(w_of(state, block, std::nullopt));
  return group;
}

UnitSums::Transformed UnitSums::Group::transform(std::span<const double> by_entry) const {
  const LargeArray<double> grid(units.size());
  for (size_t i = 0; i < units.size(); ++i) grid.data()[i] = by_entry[entries[i]];
  Transformed found{Spectrum(spectrum_size),
                    std::sqrt(std::inner_product(grid.data(), grid.data() + units.size(), grid.data(), 0.0))};
  fftw_execute_dft_r2c(forward.get(), grid.data(), for_fftw(found.spectrum.data()));
  return found;
}

UnitSums::Sums UnitSums::sums_of(const MeritState& state, const Block& block, const std::optional<Limbs>& limbs,
                                 size_t level) const {
  const Group& group = groups_[state.lattice().index_of(block)];
  const Spectrum sum(group.spectrum_size);
  std::fill_n(sum.data(), group.spectrum_size, 0);
  Sums sums{std::vector<double>(block.divisor / 2 + 1)};
  const auto add = [&](const Transformed& q, const Transformed& w) {
    for (size_t i = 0; i < group.spectrum_size; ++i)
      sum.data()[i] += plain_product(conj(q.spectrum.data()[i]), w.spectrum.data()[i]);
    sums.error += std::ldexp(q.norm * w.norm, -kUnitSumBits);
  };
  const Words q = state.q_of(block, 0);
  std::vector<double> by_entry(block.rows);
  if (!limbs) {
    // The first q gives the same for every generator, and can dwarf the rest.
    for (size_t i = 0; i < by_entry.size(); ++i) by_entry[i] = (q.at[0][i] - state.first_q()) + q.at[1][i];
    add(group.transform(by_entry), group.w);
  }
  for (size_t a = 0; limbs && a <= level; ++a) {
    peel(q, limbs->of_q(a), by_entry);
    add(group.transform(by_entry), group.transform(w_of(state, block, limbs->of_w(level, a))));
  }
  const bool is_exact = limbs && level < limbs->count();
  if (is_exact && std::exchange(sums.error, 0) >= 0.5) throw std::logic_error("a limb is too long for its transform");
  const size_t size = group.units.size();
  const LargeArray<double> grid(size);
  fftw_execute_dft_c2r(group.backward.get(), for_fftw(sum.data()), grid.data());
  const double rounder = is_exact ? 0x1.8p52 : 0;  // adding it drops the fraction
  for (size_t i = 0; i < size; ++i)
    sums.by_unit[group.units[i]] = (grid.data()[i] / static_cast<double>(size) + rounder) - rounder;
  return sums;
}

std::vector<double> UnitSums::lower_bounds(const MeritState& state, std::span<const u64> generators, int bits,
                                           size_t threads) const {
  const std::span<const Block> blocks = state.blocks();
  std::optional<Limbs> limbs;
  if (bits > kRoughBits) limbs.emplace(blocks.back().divisor, bits, kUnitSumBits).scale_to(state);
  std::vector<double> bounds(generators.size(), limbs ? 0 : state.first_q() * to_double(state.kernel_sum()));
  for (size_t level = 0; level <= (limbs ? limbs->count() : 0); ++level) {
    std::vector<Sums> by_block(blocks.size());
    parallel_for(blocks.size(), threads, [&](size_t i, size_t) {
      const size_t b = blocks.size() - 1 - i;
      by_block[b] = sums_of(state, blocks[b], limbs, level);
    });
    double error = 0;
    for (const Sums& sums : by_block) error += sums.error;
    parallel_runs(bounds.size(), 4096, threads, [&](size_t begin, size_t end, size_t) {
      std::vector<double> totals(end - begin, -error);
      for (size_t b = 0; b < blocks.size(); ++b) {
        const auto divisor = static_cast<u32>(blocks[b].divisor);
        for (size_t i = begin; i < end; ++i) {
          const u32 unit = static_cast<u32>(generators[i]) % divisor;
          totals[i - begin] += by_block[b].by_unit[std::min(unit, divisor - unit)];
        }
      }
      for (size_t i = begin; i < end; ++i) bounds[i] += totals[i - begin] * (limbs ? limbs->unit(level) : 1);
    });
  }
  return bounds;
}

}  // namespace cbs
