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

UnitSums::UnitSums(const Blocks& lattice) : blocks_(lattice.all()) {
  for (const Block& block : blocks_) groups_.push_back(group_of(block));
}

UnitSums::Group UnitSums::group_of(const Block& block) {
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

/// A sum of correlations over one block.
class UnitSums::Correlation {
 public:
  explicit Correlation(const Group& group) : group_(group), sum_(group.spectrum_size) {
    std::fill_n(sum_.data(), group.spectrum_size, 0);
  }

  void add(const Transformed& q, const Transformed& w) {
    for (size_t i = 0; i < group_.spectrum_size; ++i)
      sum_.data()[i] += plain_product(conj(q.spectrum.data()[i]), w.spectrum.data()[i]);
    error_ += std::ldexp(q.norm * w.norm, -kUnitSumBits);
  }

  /// Exact sums are whole numbers.
  Sums sums(const Block& block, bool is_exact) {
    if (is_exact && std::exchange(error_, 0) >= 0.5) throw std::logic_error("a limb is too long for its transform");
    const size_t size = group_.units.size();
    const LargeArray<double> grid(size);
    fftw_execute_dft_c2r(group_.backward.get(), for_fftw(sum_.data()), grid.data());
    const double rounder = is_exact ? 0x1.8p52 : 0;  // adding it drops the fraction
    Sums found{std::vector<double>(block.divisor / 2 + 1), error_};
    for (size_t i = 0; i < size; ++i)
      found.by_unit[group_.units[i]] = (grid.data()[i] / static_cast<double>(size) + rounder) - rounder;
    return found;
  }

 private:
  const Group& group_;
  Spectrum sum_;
  double error_ = 0;
};

UnitSums::Sums UnitSums::rough_sums(Group& group, const Block& block, std::span<const Term> terms) {
  std::map<std::array<double, 3>, std::vector<Term>> by_kernel;
  for (const Term& term : terms) {
    const PAlphaSettings& settings = term.state->settings();
    const TentKernel tent = settings.tent.value_or(TentKernel{-1, -1});
    by_kernel[{static_cast<double>(settings.alpha), tent.rough, tent.even}].push_back(term);
  }
  Correlation correlation(group);
  for (const auto& [kernel, alike] : by_kernel) {
    if (!group.kernels.contains(kernel))
      group.kernels[kernel] = group.transform(w_of(*alike.front().state, block, std::nullopt));
    std::vector<double> by_entry(block.rows);
    double squares = 0;
    for (const Term& term : alike) {
      const Words q = term.state->q_of(block, 0);
      // The first q gives the same for every generator, and can dwarf the rest.
      const double first = term.state->first_q();
      for (size_t i = 0; i < by_entry.size(); ++i) {
        const double part = term.weight * ((q.at[0][i] - first) + q.at[1][i]);
        by_entry[i] += part;
        squares += part * part;
      }
    }
    // The terms' roundings count even where the terms cancel.
    Transformed q = group.transform(by_entry);
    q.norm = std::max(q.norm, std::sqrt(squares));
    correlation.add(q, group.kernels[kernel]);
  }
  return correlation.sums(block, false);
}

UnitSums::Sums UnitSums::level_sums(const Group& group, const Block& block, const MeritState& state, const Limbs& limbs,
                                    size_t level) {
  Correlation correlation(group);
  std::vector<double> by_entry(block.rows);
  for (size_t a = 0; a <= level; ++a) {
    peel(state.q_of(block, 0), limbs.of_q(a), by_entry);
    correlation.add(group.transform(by_entry), group.transform(w_of(state, block, limbs.of_w(level, a))));
  }
  return correlation.sums(block, level < limbs.count());
}

void UnitSums::add_sums(std::span<const u64> generators, const std::function<Sums(size_t b)>& sums_of, double unit,
                        size_t threads, std::span<double> bounds) const {
  std::vector<Sums> by_block(blocks_.size());
  parallel_for(blocks_.size(), threads, [&](size_t i, size_t) {
    const size_t b = blocks_.size() - 1 - i;
    by_block[b] = sums_of(b);
  });
  double error = 0;
  for (const Sums& sums : by_block) error += sums.error;
  // A block repeats inside that of any multiple of its divisor, so it goes into the smallest, and so on up to n.
  for (size_t b = 0; b + 1 < blocks_.size(); ++b) {
    const u64 divisor = blocks_[b].divisor;
    size_t into = b + 1;
    while (blocks_[into].divisor % divisor != 0) ++into;
    const std::vector<double>& own = by_block[b].by_unit;
    for (u64 residue = 0; double& sum : by_block[into].by_unit) {
      sum += own[std::min(residue, divisor - residue)];
      if (++residue == divisor) residue = 0;
    }
  }
  const u64 n = blocks_.back().divisor;
  for (size_t i = 0; i < bounds.size(); ++i)
    bounds[i] += (by_block.back().by_unit[std::min(generators[i], n - generators[i])] - error) * unit;
}

std::vector<double> UnitSums::lower_bounds(std::span<const Term> terms, std::span<const u64> generators,
                                           size_t threads) {
  std::vector<double> bounds(generators.size());
  std::vector<Term> rough;
  double constant = 0;
  for (const Term& term : terms) {
    if (term.bits <= kRoughBits) {
      rough.push_back(term);
      constant += term.weight * term.state->first_q() * to_double(term.state->kernel_sum());
      continue;
    }
    Limbs limbs(blocks_.back().divisor, term.bits, kUnitSumBits);
    limbs.scale_to(*term.state);
    // The leading levels cancel, so they are weighted only once they have.
    std::vector<double> own(bounds.size());
    for (size_t level = 0; level <= limbs.count(); ++level) {
      add_sums(
          generators, [&](size_t b) { return level_sums(groups_[b], blocks_[b], *term.state, limbs, level); },
          limbs.unit(level), threads, own);
    }
    for (size_t i = 0; i < bounds.size(); ++i) bounds[i] += term.weight * own[i];
  }
  if (rough.empty()) return bounds;
  add_sums(
      generators, [&](size_t b) { return rough_sums(groups_[b], blocks_[b], rough); }, 1, threads, bounds);
  for (double& bound : bounds) bound += constant;
  return bounds;
}

}  // namespace cbs
