// The points k/n of a lattice, grouped by their reduced denominator d. A generator permutes each block, and w is even,
// so only the units up to d/2 are kept. For n a prime power those form a cyclic group: listed as powers of one root, a
// generator rotates them, and the sums for all generators are one cyclic correlation. Nuyens and Cools (2006).
//
// A long block is spread: entry t lies in column t mod C, and the ranks divide the columns. C depends on n alone, and
// so does all the arithmetic. Every rank has the whole of a short block, as one column.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "criteria/p_alpha/multiword_kernel.hpp"
#include "support/machine/team.hpp"

namespace cbs {

struct Block {
  u64 divisor = 1;
  u64 length = 1;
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
  /// The points that each entry stands for.
  u32 multiplicity() const { return divisor > 2 ? 2 : 1; }
};

/// By increasing divisor, as the team's own rank holds them.
std::vector<Block> lay_out_blocks(u64 modulus, const Team& team = {});

/// Fills a column of `to` with the entries of `from`, which repeat since its length divides the other's.
/// `values` begins at the offset of `from`.
void repeat_into(const Block& from, const double* values, const Block& to, size_t column, std::span<double> out);

class LatticeBlocks {
 public:
  LatticeBlocks(u64 modulus, Team team);

  const std::vector<Block>& all() const { return blocks_; }
  /// Those of the lattice of this size, which lies inside.
  std::span<const Block> up_to(u64 size) const;
  const Block& of_size(u64 size) const { return up_to(size).back(); }
  bool cyclic() const { return root_ != 0; }
  bool spread() const { return blocks_.back().spread(); }

  const Team& team() const { return team_; }
  /// For a short block, this thread alone.
  const Team& team_of(const Block& block) const { return block.spread() ? team_ : alone_; }
  /// Calls visit(column, thread) for this rank's columns.
  void for_each_column(const Block& block, const std::function<void(size_t, size_t)>& visit) const;

  /// A column's units times the generator, for all `rows` rows: a short column goes on past the end of the block.
  Residues residues(const Block& block, size_t column, u64 generator) const;
  /// The generator, up to n/2, that rotates a cyclic block by so many entries.
  u64 generator_turning(const Block& block, size_t column, size_t row) const;
  u64 root() const { return root_; }

 private:
  Team team_;
  Team alone_;
  std::vector<Block> blocks_;
  u64 root_ = 0;
  std::vector<std::vector<double>> first_units_;  // by block: those of column 0
  std::vector<u64> column_factors_;               // what takes them to each of this rank's columns
};

}  // namespace cbs
