// The cell that each point lies in, at every depth: what all counting starts from.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "criteria/scope.hpp"
#include "sequences/digital.hpp"
#include "support/machine/aligned.hpp"

namespace cbs {

/// The leading digits of one coordinate over a sample, in the criterion's base.
struct Cells {
  u32 base = 2;
  /// For the vector kernels: each point's leading 32 bits, or in another base the centre that small_base.hpp describes.
  Aligned<u32> bits;
  /// Each point's first full_precision(base) digits, as one number.
  std::vector<u64> digits;
  /// In place of those two, for a net that is counted by ranks: its matrix's rows, in base 2 or in another.
  std::vector<u64> binary_rows;
  std::vector<Digits> prime_rows;
  /// Found only for unlimited depth: the digits that set all distinct values apart, and whether some values repeat.
  size_t resolution = kAll;
  bool repeats = false;
};

using CellsPtr = std::shared_ptr<const Cells>;

Cells cells_of(const Coordinate& coordinate, size_t j, const Scope& scope, size_t threads = 1);

/// Keeps the cells of the coordinates in reach, as long as those coordinates stay the same objects.
class CellCache {
 public:
  explicit CellCache(Scope scope) : scope_(std::move(scope)) {}

  const Scope& scope() const { return scope_; }
  /// Indexed by coordinate: the cells of those in [begin, end) other than `skipped`, and null elsewhere.
  std::vector<CellsPtr> fetch(const PointSet& points, size_t begin, size_t end, size_t skipped = kAll,
                              size_t threads = 1);

 private:
  Scope scope_;
  std::map<size_t, std::pair<CoordinatePtr, CellsPtr>> held_;
};

}  // namespace cbs
