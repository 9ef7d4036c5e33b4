// Every choice for the next column of a unit upper-triangular matrix, valued at once.
//
// With c columns chosen, let k(a) be the rows that add up to a, and f(k) the factor's coefficient for them. The new
// column gives that sum one more bit, <u, a>, where u is the new column of the inverse matrix. So the growth is
//
//   constant + sum_a f(k(a)) S(a) + sum_a (f(k(a)) - f_c) D(a) (-1)^<u, a>,
//
// with S and D half the sum and difference of q's coefficients for the two values of that bit. All 2^c values of u are
// one Walsh-Hadamard transform, which serves every profile at once. Only the last size's variance cancels in it, so
// floats suffice. The operations and their order are the same with every instruction set.
#pragma once

#include <array>
#include <limits>
#include <span>
#include <tuple>
#include <vector>

#include "criteria/profiles/variance_settings.hpp"
#include "support/machine/aligned.hpp"

namespace cbs {

/// The last four columns of a matrix only permute within a block of this many coefficients.
inline constexpr size_t kBlockColumns = 4;
inline constexpr size_t kBlockLanes = size_t{1} << kBlockColumns;

struct ColumnTerms {
  /// A multiple of a function of the settled coordinates: its coefficients, and their sum.
  struct Part {
    double factor;
    std::span<const double> coefficients;
    double at_origin;
  };

  /// The profiles of one R. Weights are relative to that of level c - 4, which S and D take up.
  struct OfDecay {
    Levels levels;
    Aligned<float> sums;
    Aligned<float> differences;
    /// By the bit width of k.
    std::array<float, kMostVarianceColumns + 2> weights{};
    /// The weights of a block, by the last four columns and the last four bits of its first k. 0 where those bits are.
    Aligned<float> patterns;
  };

  void start(size_t next_column, std::span<const Levels> decays);
  /// q is `one` plus the parts.
  void add(size_t decay, double one, std::span<const Part> parts);

  size_t column = 0;
  float constant = 0;
  std::vector<OfDecay> all;
  std::vector<const OfDecay*> used;
};

/// The first columns of a matrix. Bit l of inverse[c] says whether row l is in the sum that has only column c.
struct Path {
  /// The growth so far, weighted by size.
  float score = 0;
  std::array<u32, kMostVarianceColumns> inverse{};
};

/// With one more column, whose u is `bits`.
inline Path longer_path(Path path, size_t column, u32 bits) {
  for (size_t c = 0; c < column; ++c) path.inverse[c] |= (bits >> (column - 1 - c) & 1) << column;
  path.inverse[column] = u32{1} << column;
  return path;
}

struct Extension {
  float rank;
  u32 parent;
  /// u, with column 0 highest.
  u32 bits;
  float growth;

  /// The tie rule: the better parent, and then the smaller u.
  bool operator<(const Extension& other) const {
    return rank != other.rank ? rank < other.rank : std::tie(parent, bits) < std::tie(other.parent, other.bits);
  }
};

/// The best extensions of those that it is given, in whatever order.
class Selection {
 public:
  explicit Selection(size_t width) : width_(width) { kept_.reserve(2 * width + kBlockLanes); }

  /// A higher rank cannot be among them.
  float limit() const { return limit_; }
  void add(const Extension& extension) {
    kept_.push_back(extension);
    if (kept_.size() == 2 * width_ + kBlockLanes) trim();
  }
  std::vector<Extension> sorted() &&;

 private:
  void trim();

  size_t width_;
  float limit_ = std::numeric_limits<float>::infinity();
  std::vector<Extension> kept_;
};

/// Ranks each extension by the path's score plus `emphasis` times its growth.
void offer_extensions(const ColumnTerms& terms, const Path& path, u32 parent, float emphasis, Selection& selection);

/// Of 64 arrangements of the four columns before `column`, the one that the path has.
inline size_t block_arrangement(const Path& path, size_t column) {
  const size_t first = column - kBlockColumns;
  return (path.inverse[first] >> (first + 1)) | (path.inverse[first + 1] >> (first + 2)) << 3 |
         (path.inverse[first + 2] >> (first + 3)) << 5;
}

}  // namespace cbs
