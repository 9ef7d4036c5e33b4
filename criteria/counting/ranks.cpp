#include "criteria/counting/ranks.hpp"

#include <atomic>

#include "sequences/row_space.hpp"
#include "support/machine/meter.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

bool add_row(BinaryRowSpace& space, const Cells& cells, size_t l, size_t m) {
  return l < cells.binary_rows.size() && space.add(cells.binary_rows[l] & ((u64{1} << m) - 1));
}

bool add_row(PrimeRowSpace& space, const Cells& cells, size_t l, size_t /*m*/) {
  return l < cells.prime_rows.size() && space.add(cells.prime_rows[l]);
}

template <class Work>
auto in_row_space(u32 base, size_t m, Work work) {
  return base == 2 ? work(BinaryRowSpace(m)) : work(PrimeRowSpace(base, m));
}

template <class Space>
class RankCounter {
 public:
  RankCounter(Space space, std::span<const Cells* const> columns, size_t m, const ShapeRange& range,
              std::vector<Tally>& out)
      : space_(std::move(space)), columns_(columns), m_(m), range_(range), out_(out) {
    const u32 base = columns.front()->base;
    const auto n = static_cast<u64>(power(base, m));
    for (u64 rank = 0, crowd = n; rank <= m; ++rank, crowd /= base) pairs_[rank] = n * (crowd - 1);
  }

  void descend(size_t j, size_t level, double cells) {
    if (j == columns_.size()) return out_.push_back({k_, cells, pairs_[space_.rank()]});
    const Cells& column = *columns_[j];
    const size_t reserved = (columns_.size() - 1 - j) * range_.least;
    const size_t most = range_.most == kAll && range_.depth == kAll ? column.resolution : range_.most;
    const size_t rank = space_.rank();
    for (size_t digits = 0;; ++digits, ++level, cells *= column.base) {
      k_[j] = static_cast<u8>(digits);
      if (digits >= range_.least) descend(j + 1, level, cells);
      if (digits >= most || level + reserved >= range_.depth || (space_.rank() == m_ && digits >= range_.least)) break;
      add_row(space_, column, digits, m_);
    }
    space_.shrink_to(rank);
    k_[j] = 0;
  }

 private:
  Space space_;
  std::span<const Cells* const> columns_;
  size_t m_;
  const ShapeRange& range_;
  std::vector<Tally>& out_;
  std::array<u64, 33> pairs_{};  // by rank
  Shape k_{};
};

/// Whether some `rows` more, of coordinate j and then of any before it, make the space's rows dependent.
template <class Space>
bool has_dependence(Space& space, std::span<const Cells> net, size_t j, size_t rows, size_t orders, size_t m) {
  const size_t rank = space.rank();
  bool found = false;
  for (size_t l = 0; l < rows && !found; ++l) {
    found = !add_row(space, net[j], l, m);
    for (size_t i = 0; i < j && !found && orders > 1 && l + 1 < rows; ++i)
      found = has_dependence(space, net, i, rows - l - 1, orders - 1, m);
  }
  space.shrink_to(rank);
  return found;
}

}  // namespace

Cells rows_as_cells(const GeneratingMatrix& matrix, const Scope& scope) {
  Cells cells;
  cells.base = matrix.base;
  const size_t m = floor_log(matrix.base, scope.sample.largest());
  for (size_t l = 0; l < matrix.rows; ++l) {
    if (matrix.base == 2) {
      cells.binary_rows.push_back(binary_row(matrix, l, m));
    } else {
      cells.prime_rows.push_back(PrimeRowSpace(matrix.base, m).row_of(matrix, l));
    }
  }
  if (scope.depth != kAll) return cells;
  cells.resolution = 1;
  cells.repeats = in_row_space(matrix.base, m, [&](auto space) {
    for (size_t l = 0; l < matrix.rows; ++l) cells.resolution = add_row(space, cells, l, m) ? l + 1 : cells.resolution;
    return space.rank() < m;
  });
  return cells;
}

void count_by_ranks(std::span<const Cells* const> columns, u64 points, const ShapeRange& range,
                    std::vector<Tally>& out) {
  const u32 base = columns.front()->base;
  const size_t m = floor_log(base, points);
  in_row_space(base, m, [&](auto space) { RankCounter(std::move(space), columns, m, range, out).descend(0, 0, 1); });
}

size_t strength_by_ranks(const PointSet& net, const Scope& scope, size_t threads) {
  constexpr double kMostShapes = 1e11;  // about a quarter of an hour's work
  std::vector<Cells> rows;
  for (const CoordinatePtr& coordinate : net.coordinates) rows.push_back(rows_as_cells(*matrix_of(*coordinate), scope));
  const u32 base = rows.front().base;
  const size_t m = floor_log(base, scope.sample.largest());
  for (size_t level = 1; level <= m; ++level) {
    double shapes = 0;
    for (size_t order = 1; order <= scope.order; ++order) shapes += choices(rows.size(), order) * choices(level, order);
    // A dependence is mostly found long before the last shape, so the limit is on those that have been tried.
    std::atomic<bool> found = false;
    Meter meter(fmt::format("ranking level {}", level), shapes);
    parallel_for(rows.size(), threads, [&](size_t j, size_t) {
      double before = 0;
      double own = 0;
      for (size_t order = 1; order <= scope.order; ++order) {
        before += choices(j, order) * choices(level, order);
        own += choices(j, order - 1) * choices(level, order);
      }
      if (found) return;
      if (before > kMostShapes)
        refuse("the answer lies among {:.2g} vectors k, too many to try; limit it with --order or --window", shapes);
      if (in_row_space(base, m, [&](auto space) { return has_dependence(space, rows, j, level, scope.order, m); }))
        found = true;
      meter.add(own);
    });
    if (found) return level - 1;
  }
  return m;
}

}  // namespace cbs
