// A source is what a name or a file stands for: it makes a point set once dimensions and sizes are known.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sequences/families/construction.hpp"
#include "sequences/triangles/triangle.hpp"
#include "support/numbers/random.hpp"
#include "support/text/settings.hpp"

namespace cbs {

struct Request {
  size_t dimensions = 1;
  /// Increasing; empty where only the parameters are wanted.
  std::vector<u64> sizes;
  u64 start = 0;
  std::optional<u64> base;
  RandomKey key{0};

  /// Refuses if there is none.
  u64 largest() const;
};

struct Source {
  std::string name;
  size_t most_dimensions = kMostDimensions;
  /// Where more dimensions can be had, for the message that refuses them.
  std::string for_more_dimensions;
  /// What -s and -n default to, and for a table all the settings of its search.
  Settings defaults;
  /// Of a Sobol' table: the largest size of its search, and how many coordinates came from elsewhere.
  struct Searched {
    u64 points = 0;
    size_t kept = 0;
    /// Those of them that were searched for fewer points than any before them, with those points.
    std::vector<std::pair<size_t, u64>> shorter = {};
  } searched;
  /// What -n defaults to when nothing else gives it.
  std::optional<u64> whole_size;
  /// More points keep the earlier ones.
  bool extensible = true;
  bool takes_base = false;
  bool is_halton = false;
  /// Its points were read one by one, so they may repeat.
  bool is_listed = false;
  /// It is a digital net that has no table, so a matrix of it may be singular.
  bool is_matrices = false;
  /// Any randomization but a digital shift would undo what was searched.
  bool has_chosen_scramble = false;
  /// Its file says that its matrices hold searched factors.
  bool has_stated_factors = false;
  /// What suits it, for error estimates; "none" if it is random by itself.
  std::string randomization = "digital-shift";

  std::function<PointSet(const Request&)> points;
  /// Both are set if it belongs to a family that can be searched.
  const Family* family = nullptr;
  std::function<Construction(const Request&)> construction;
  /// Set instead of `points` for a triangle method: points start, ..., start + n - 1 of the reference triangle.
  std::function<std::vector<Planar>(const Request&, std::string_view randomization)> triangle_points;

  void set_dimensions(size_t count);
  /// Whether a linear or nested scramble would undo what its parameters gain.
  bool has_factors() const;
  /// Refuses dimensions or a base that it does not have.
  void require(const Request& request) const;
};

/// The leading coordinates of a fixed set.
Source source_of(PointSet points);
Source source_of(std::function<Construction(const Request&)> construction, const Family* family);

Source source_of(Construction construction);

}  // namespace cbs
