#include "criteria/dual/light_vectors.hpp"

#include "criteria/profiles/variance_value.hpp"
#include "sequences/row_space.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// Words with different top bits, and how many more were dependent on them.
class WordBasis {
 public:
  u32 reduced(u32 word) const {
    for (size_t i = 0; i < size_; ++i) word = std::min(word, word ^ words_[i]);
    return word;
  }

  /// It must be reduced already.
  void add(u32 word) {
    if (word == 0) {
      ++dependent_;
    } else {
      words_[size_++] = word;
    }
  }

  /// Appends the words below the bound that are the reduced `least` plus a sum of these, and reach the open coordinate.
  void list(u32 least, u64 bound, size_t order, size_t other_levels, std::vector<LightVector>& out) const {
    std::array<u32, kMostDualColumns> light;  // NOLINT(*-member-init): written before it is read
    size_t count = 0;
    for (size_t i = 0; i < size_; ++i) {
      if (words_[i] < bound) light[count++] = words_[i];
    }
    u32 word = least;
    for (u64 step = 1;; word ^= light[std::countr_zero(step++)]) {
      if (word > 1)
        out.push_back(
            {word, static_cast<u8>(order), static_cast<u8>(other_levels + std::bit_width(word) - 1), dependent_});
      if (step >> count != 0) return;
    }
  }

 private:
  std::array<u32, kMostDualColumns> words_{};
  size_t size_ = 0;
  u8 dependent_ = 0;
};

/// Calls visit(lane) for the lanes of a hit that are below `end`.
template <class Visit>
void for_each_lane(u32 lanes, size_t end, Visit visit) {
  for (; lanes != 0 && static_cast<size_t>(std::countr_zero(lanes)) < end; lanes &= lanes - 1)
    visit(static_cast<size_t>(std::countr_zero(lanes)));
}

WordBasis basis_of(const RowBlock& words, size_t lane, size_t rows) {
  WordBasis basis;
  for (size_t a = 0; a < rows; ++a) basis.add(words.rows[a][lane]);
  return basis;
}

void list_pairs(const RowBlock& words, size_t lanes, size_t limit, size_t columns, std::vector<LightVector>& out) {
  thread_local std::vector<ScreenHit> hits;
  hits.clear();
  screen_pairs(words, limit, columns, hits);
  for (const ScreenHit& hit : hits) {
    for_each_lane(hit.lanes, lanes, [&](size_t lane) {
      basis_of(words, lane, hit.row)
          .list(words.rows[hit.row][lane], word_bound(limit, hit.row + 1U, columns), 2, hit.row + 1U, out);
    });
  }
}

/// Those of coordinate i, one before it, and the open one.
void list_triples(std::span<const RowBlock> words, size_t i, size_t limit, size_t columns,
                  std::vector<LightVector>& out) {
  std::array<u32, kMostDualColumns> other{};
  for (size_t b = 0; b < std::min(columns, limit - 2); ++b)
    other[b] = words[i / kScreenLanes].rows[b][i % kScreenLanes];
  thread_local std::vector<ScreenHit> hits;
  for (size_t first = 0; first < i; first += kScreenLanes) {
    const RowBlock& block = words[first / kScreenLanes];
    hits.clear();
    screen_triples(block, other, limit, columns, hits);
    for (const ScreenHit& hit : hits) {
      for_each_lane(hit.lanes, i - first, [&](size_t lane) {
        WordBasis basis = basis_of(block, lane, hit.row);
        for (size_t b = 0; b < hit.other_row; ++b) basis.add(basis.reduced(other[b]));
        const size_t levels = hit.row + hit.other_row + 2U;
        basis.list(basis.reduced(block.rows[hit.row][lane] ^ other[hit.other_row]), word_bound(limit, levels, columns),
                   3, levels, out);
      });
    }
  }
}

}  // namespace

TriangularColumns triangular_columns(const Coordinate& coordinate, size_t columns) {
  const GeneratingMatrix& matrix = binary_matrix(coordinate, columns);
  std::array<u64, kMostDualColumns> rows{};
  TriangularColumns found{};
  for (size_t l = 0; l < columns; ++l) {
    rows[l] = binary_row(matrix, l, columns);
    for (size_t earlier = 0; earlier < l; ++earlier) rows[l] ^= (rows[l] >> earlier & 1) * rows[earlier];
    if ((rows[l] >> l & 1) == 0)
      refuse(
          "sizes past --dual-from need Sobol' points, whose coordinates each have t = 0; lower -n, or use --criterion "
          "max");
    for (size_t c = l + 1; c < columns; ++c) found[c] |= static_cast<u32>(rows[l] >> c & 1) << l;
  }
  return found;
}

LevelCounts survivors(std::span<const LightVector> vectors, u32 column) {
  LevelCounts counts{};
  for (const LightVector& vector : vectors)
    counts[vector.order - 2][vector.level] += u64{vector.survives(column)} << vector.doublings;
  return counts;
}

void DualBank::settle(std::span<const CoordinatePtr> coordinates) {
  if (std::ranges::mismatch(settled_, coordinates).in1 != settled_.end()) settled_.clear();
  blocks_.resize(ceil_div(coordinates.size(), kScreenLanes));
  for (size_t j = settled_.size(); j < coordinates.size(); ++j) {
    const TriangularColumns columns = triangular_columns(*coordinates[j], columns_);
    for (size_t l = 0; l < columns_; ++l) {
      u32 row = u32{1} << l;
      for (size_t c = l + 1; c < columns_; ++c) row |= (columns[c] >> l & 1) << c;
      blocks_[j / kScreenLanes].rows[l][j % kScreenLanes] = row;
    }
    settled_.push_back(coordinates[j]);
  }
}

std::vector<LightVector> DualBank::light_vectors(std::span<const u32> known, const LightModel& model,
                                                 size_t threads) const {
  const size_t columns = known.size();
  std::array<u32, kMostDualColumns> inverse{};
  for (size_t c = columns; c-- > 0;) {
    inverse[c] = u32{1} << c;
    for (size_t later = c + 1; later < columns; ++later) inverse[c] ^= (known[later] >> c & 1) * inverse[later];
  }
  const size_t count = std::min(columns, std::max({model.limit(2), model.limit(3), size_t{1}}) - 1);
  const bool has_triples = model.limit(3) > 0;
  constexpr size_t kRun = 16;
  const size_t runs = ceil_div(blocks_.size(), kRun);
  std::vector<RowBlock> words(has_triples ? blocks_.size() : 0);
  std::vector<std::vector<LightVector>> found(runs + (has_triples ? ceil_div(settled_.size(), kRun) : 0));
  parallel_runs(blocks_.size(), kRun, threads, [&](size_t begin, size_t end, size_t) {
    RowBlock spare;  // NOLINT(*-member-init): written before it is read
    for (size_t b = begin; b < end; ++b) {
      RowBlock& own = has_triples ? words[b] : spare;
      reduce_rows(blocks_[b], count, std::span(inverse).first(columns), own);
      list_pairs(own, settled_.size() - b * kScreenLanes, model.limit(2), columns, found[begin / kRun]);
    }
  });
  parallel_runs(has_triples ? settled_.size() : 0, kRun, threads, [&](size_t begin, size_t end, size_t) {
    for (size_t i = begin; i < end; ++i) list_triples(words, i, model.limit(3), columns, found[runs + begin / kRun]);
  });
  std::vector<LightVector> all;
  for (const std::vector<LightVector>& some : found) all.insert(all.end(), some.begin(), some.end());
  return all;
}

}  // namespace cbs
