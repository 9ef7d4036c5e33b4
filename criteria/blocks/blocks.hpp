// The points of a rule, in blocks that every generator permutes. Where the generators form a cyclic group, a block is
// listed as the powers of one root. Then a generator rotates it, and the sums for all generators are one cyclic
// correlation. Nuyens and Cools (2006).
//
// A long block is spread: entry t lies in column t mod C, and the ranks divide the columns. C depends on n alone, and
// so does all the arithmetic. Every rank has the whole of a short block, as one column.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "criteria/profiles/p_alpha_settings.hpp"
#include "support/machine/team.hpp"
#include "support/numbers/multiword_simd.hpp"
#include "support/numbers/wide.hpp"

namespace cbs {

struct Block {
  /// The size of the smallest rule that holds it.
  u64 divisor = 1;
  u64 length = 1;
  /// The points that each entry stands for.
  u32 multiplicity = 1;
  size_t columns = 1;
  /// Of the longest column, and of its transform, which is padded unless the length has small factors only.
  size_t rows = 1;
  size_t padded_rows = 1;
  /// This rank's columns, and their place in its array over all blocks.
  size_t first_column = 0;
  size_t end_column = 1;
  size_t offset = 0;

  bool spread() const { return columns > 1; }
  bool padded() const { return padded_rows > rows; }
  size_t rows_in(size_t column) const { return ceil_div(length - column, columns); }
  size_t place_of(size_t column) const { return offset + (column - first_column) * rows; }
};

/// Rows of one column that fit a Strip. They may go on past the end of a short column, up to the block's `rows`.
struct StripPlace {
  const Block& block;
  size_t column;
  size_t row;
  size_t count;

  size_t place() const { return block.place_of(column) + row; }
};

/// Calls visit(StripPlace) over the first rows of a column.
template <class Visit>
void for_each_strip(const Block& block, size_t column, size_t rows, Visit visit) {
  for (size_t row = 0; row < rows; row += Strip::kLength)
    visit(StripPlace{block, column, row, std::min(Strip::kLength, rows - row)});
}

/// By increasing divisor, as the team's own rank holds them. The points k/n of a lattice are grouped by their reduced
/// denominator d. Since w is even, only the units up to d/2 are kept, which for a prime power form a cyclic group.
std::vector<Block> lay_out_blocks(u64 modulus, const Team& team = {});
/// A polynomial lattice has its origin, and the units of its field.
std::vector<Block> lay_out_field(u64 size, const Team& team = {});
std::vector<Block> layout_of(const PAlphaSettings& settings);

/// Fills a column of `to` with the entries of `from`, which repeat since its length divides the other's.
/// `values` begins at the offset of `from`.
void repeat_into(const Block& from, const double* values, const Block& to, size_t column, std::span<double> out);

/// All that the fast CBC knows of a kind of lattice: its blocks, its group, and the kernel w on it.
class Blocks {
 public:
  Blocks(std::vector<Block> blocks, Team team) : team_(std::move(team)), blocks_(std::move(blocks)) {}
  virtual ~Blocks() = default;

  const std::vector<Block>& all() const { return blocks_; }
  /// Those of the lattice of this size, which lies inside.
  std::span<const Block> up_to(u64 size) const;
  size_t index_of(const Block& block) const { return static_cast<size_t>(&block - blocks_.data()); }
  bool spread() const { return blocks_.back().spread(); }

  const Team& team() const { return team_; }
  /// For a short block, this thread alone.
  const Team& team_of(const Block& block) const { return block.spread() ? team_ : alone_; }
  /// Calls visit(column, thread) for this rank's columns.
  void for_each_column(const Block& block, const std::function<void(size_t, size_t)>& visit) const;

  virtual bool cyclic() const = 0;
  /// The candidate that rotates a cyclic block by so many entries.
  virtual u64 generator_turning(const Block& block, size_t column, size_t row) const = 0;
  /// One that rotates it by all its rows of all its columns.
  virtual u64 next_lap(const Block& block) const = 0;
  /// The rules (1, z) and (1, 1/z) are mirror images. This is the same for both.
  virtual u64 mirror_class(u64 generator, u64 size) const = 0;

  /// Numbers that stand for w on a block, and whose multiples stand for its multiples.
  virtual std::vector<Wide> kernel_terms(const PAlphaSettings& settings, const Block& block) const = 0;
  /// The sum of w over the rule of this size.
  virtual Wide kernel_sum(const PAlphaSettings& settings, u64 size) const = 0;
  /// w at a strip's points times the generator.
  virtual void evaluate(std::span<const Multiword> terms, const StripPlace& at, u64 generator,
                        const Words& out) const = 0;
  /// In plain doubles: the sum of those times the values, over a block of one column.
  virtual double rough_sum(std::span<const Multiword> terms, const Block& block, u64 generator,
                           const double* values) const;

 private:
  Team team_;
  Team alone_;
  std::vector<Block> blocks_;
};

/// Of the kind of lattice that the settings are for.
std::unique_ptr<Blocks> blocks_for(const PAlphaSettings& settings, const Team& team);

}  // namespace cbs
