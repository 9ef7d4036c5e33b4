#include "criteria/blocks/blocks.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "criteria/blocks/field_blocks.hpp"
#include "criteria/blocks/lattice_blocks.hpp"
#include "support/machine/parallel.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

/// Below these lengths, a lattice's longest block and any other are not worth spreading.
constexpr u64 kShortestSpreadLattice = u64{1} << 14;
constexpr u64 kShortestSpreadBlock = u64{1} << 12;
constexpr u64 kFewestSpreadRows = 4;

std::vector<u64> divisors_of(u64 value) {
  std::vector<u64> divisors{1};
  for (const u64 prime : prime_factors(value)) {
    for (size_t i = 0; i < divisors.size(); ++i) {
      if (value / divisors[i] % prime == 0) divisors.push_back(divisors[i] * prime);
    }
  }
  std::ranges::sort(divisors);
  return divisors;
}

bool transforms_quickly(u64 length) { return prime_factors(2 * length).back() <= 13; }

size_t quick_length_from(size_t least) {
  size_t best = std::bit_ceil(least);
  for (const size_t odd : {3UL, 5UL, 7UL, 9UL}) best = std::min(best, odd * std::bit_ceil(ceil_div(least, odd)));
  return best;
}

/// About the square root, so that both a row and a column fit the cache. The entries of a spread block must fall in the
/// same columns when they repeat in a longer one, so the count divides the length of all but the longest.
size_t column_count(u64 longest, u64 next_longest) {
  if (longest < kShortestSpreadLattice) return 1;
  const u64 wanted = u64{1} << (floor_log(2, longest - 1) / 2);
  const bool spreads_next = next_longest >= std::max(kShortestSpreadBlock, kFewestSpreadRows * wanted);
  if (!spreads_next && !transforms_quickly(longest)) return wanted;
  const std::vector<u64> divisors = divisors_of(spreads_next ? next_longest : longest);
  return *--std::ranges::upper_bound(divisors, wanted + wanted / 2);
}

std::vector<Block> laid_out(std::vector<Block> blocks, bool cyclic, const Team& team) {
  const u64 modulus = blocks.back().divisor;
  const size_t columns = cyclic ? column_count(blocks.back().length, blocks.end()[-2].length) : 1;
  size_t offset = 0;
  for (Block& block : blocks) {
    const bool fits =
        block.length % columns == 0 && block.length >= std::max(kShortestSpreadBlock, kFewestSpreadRows * columns);
    if (columns > 1 && (fits || block.divisor == modulus)) {
      block.columns = columns;
      block.first_column = team.share_begin(columns, team.peers->rank());
      block.end_column = team.share_begin(columns, team.peers->rank() + 1);
    }
    block.rows = block.rows_in(0);
    const bool is_quick = block.length % block.columns == 0 && transforms_quickly(block.rows);
    block.padded_rows = is_quick ? block.rows : quick_length_from(2 * block.rows);
    block.offset = offset;
    offset = block.place_of(block.end_column);
  }
  return blocks;
}

}  // namespace

std::vector<Block> lay_out_blocks(u64 modulus, const Team& team) {
  std::vector<Block> blocks;
  for (const u64 divisor : divisors_of(modulus))
    blocks.push_back({divisor, ceil_div(totient(divisor), 2), divisor > 2 ? 2U : 1U});
  return laid_out(std::move(blocks), prime_of_power(modulus).has_value(), team);
}

std::vector<Block> lay_out_field(u64 size, const Team& team) {
  return laid_out({{1, 1}, {size, size - 1}}, true, team);
}

std::vector<Block> layout_of(const PAlphaSettings& settings) {
  return settings.digital ? lay_out_field(settings.modulus()) : lay_out_blocks(settings.modulus());
}

void repeat_into(const Block& from, const double* values, const Block& to, size_t column, std::span<double> out) {
  if (from.columns == to.columns) {
    const double* period = values + (from.place_of(column) - from.offset);
    for (size_t row = 0; row < out.size(); row += from.rows)
      std::copy_n(period, std::min(from.rows, out.size() - row), out.data() + row);
    return;
  }
  const size_t stride = to.columns % from.length;
  size_t entry = column % from.length;
  for (double& value : out) {
    value = values[entry];
    entry = std::min(entry + stride, entry + stride - from.length);
  }
}

std::span<const Block> Blocks::up_to(u64 size) const {
  return {blocks_.begin(), std::ranges::upper_bound(blocks_, size, {}, &Block::divisor)};
}

void Blocks::for_each_column(const Block& block, const std::function<void(size_t, size_t)>& visit) const {
  parallel_runs(block.end_column - block.first_column, ceil_div(8192, block.rows), team_of(block).threads,
                [&](size_t begin, size_t end, size_t thread) {
                  for (size_t i = begin; i < end; ++i) visit(block.first_column + i, thread);
                });
}

double Blocks::rough_sum(std::span<const Multiword> terms, const Block& block, u64 generator,
                         const double* values) const {
  long double total = 0;
  Strip w;  // NOLINT(*-member-init): written before it is read
  for_each_strip(block, 0, block.rows, [&](const StripPlace& at) {
    evaluate(terms, at, generator, w.words(kNarrowWords));
    total += std::inner_product(values + at.row, values + at.row + at.count, w.planes[0].data(), 0.0L);
  });
  return static_cast<double>(total);
}

std::unique_ptr<Blocks> blocks_for(const PAlphaSettings& settings, const Team& team) {
  if (settings.digital) return std::make_unique<FieldBlocks>(settings.digital->polynomial, team);
  return std::make_unique<LatticeBlocks>(settings.modulus(), team);
}

}  // namespace cbs
