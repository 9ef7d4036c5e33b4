// Which points, projections and vectors k a criterion looks at.
#pragma once

#include <limits>
#include <optional>
#include <string_view>
#include <vector>

#include "sequences/point_set.hpp"
#include "support/text/settings.hpp"

namespace cbs {

inline constexpr size_t kAll = std::numeric_limits<u32>::max();
inline constexpr size_t kLargestOrder = 16;
/// Cell counts are 32-bit, and their sums of squares 64-bit.
inline constexpr u64 kMostCountedPoints = u64{1} << 31;

/// A net's pairs are counted by ranks, and only their number must fit 64 bits.
inline constexpr u64 kMostNetPoints = u64{1} << 32;

/// Coordinate indices from 0, increasing.
using Projection = std::vector<size_t>;

struct Sample {
  std::vector<u64> sizes;
  u64 start = 0;
  /// The prime b if every coordinate is digital in base b; else 0.
  u32 net_base = 0;
  /// How many components each coordinate of a base-2 net interlaces.
  size_t interlacing = 1;
  /// The modulus of the polynomial lattice that is being searched for; else 0.
  u64 polynomial = 0;

  u64 largest() const { return sizes.back(); }
};

/// A count from 1, or `all`.
size_t parse_extent(std::string_view text, std::string_view flag, size_t most);

Sample read_sample(SettingsReader& settings);

struct Scope {
  struct Narrowing {
    size_t after_dimension;
    size_t window;
  };

  Sample sample;
  /// Empty: each coordinate is cut in a base of its own.
  std::optional<u32> base = 2;
  size_t order = 3;
  /// One per order from 2; the last serves the higher orders.
  std::vector<size_t> windows{8};
  std::optional<Narrowing> narrowing;
  /// Empty: floor(log_b n) for each size n, with b = 2 for own bases.
  std::optional<size_t> depth;

  /// Without `base`: one for each coordinate, or none to take those that the coordinates were built in.
  std::vector<u32> listed_bases = {};

  u32 base_of(const Coordinate& coordinate, size_t j) const {
    return base.value_or(listed_bases.empty() ? coordinate.base() : listed_bases[j]);
  }
  /// Whether the points are a digital net in the base of the cells at every size, so that ranks give their pairs.
  bool by_ranks() const;
  size_t depth_at(u64 size) const;
  /// The window of the projections of this order whose last coordinate is `last`.
  size_t window(size_t projection_order, size_t last) const;
  std::string windows_text() const;
  /// The largest window of any order.
  size_t reach() const;

  /// For each projection of at most `most` coordinates that holds j and lies below `end`, its other coordinates.
  /// Lower orders come first, and nearer coordinates before farther ones.
  std::vector<Projection> companions(size_t j, size_t end, size_t most) const;

  /// About how many of those there are, without listing them.
  double companion_count(size_t j, size_t end) const;

  /// Refuses what would take ages or not fit in memory.
  void require_feasible(size_t dimensions, size_t threads) const;
};

/// For a Sample.
u32 net_base_of(const PointSet& points);

/// How the values of the projections that end in a coordinate make its own. `inherited_max`, which is that of Table A.1
/// of Dong (2022), is raised to the value of any one or two settled coordinates inside the window.
enum class WindowedRule { max, inherited_max, mean };

struct ScopeDefaults {
  size_t order = 3;
  std::string_view window = "8";
  std::string_view depth = "auto";
};

Scope read_scope(SettingsReader& settings, const Sample& sample, size_t dimensions, const ScopeDefaults& defaults = {});

/// The number of ways to choose k of n, as a double since only its size matters.
double choices(size_t n, size_t k);

}  // namespace cbs
