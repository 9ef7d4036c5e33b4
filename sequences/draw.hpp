// From a source to the points that are used: randomized, folded, filled out to more dimensions, put on a triangle.
#pragma once

#include <optional>
#include <string>

#include "sequences/designs/fold.hpp"
#include "sequences/source.hpp"

namespace cbs {

struct DrawOptions {
  std::string randomization = "none";
  u64 seed = 0;
  std::optional<u64> base;
  std::optional<u32> scramble_base;
  std::optional<FoldKind> fold;
  /// Comes after all else in the cube.
  bool tent = false;
  /// The source gives only this many coordinates, and independent points the rest.
  std::optional<size_t> pad;
  /// The source gives groups of this many coordinates, each in an order of its own.
  std::optional<size_t> supercube;
  std::optional<std::string> map;
  std::optional<Triangle> triangle;

  /// How many coordinates the source itself gives.
  size_t own_dimensions(size_t all) const { return supercube.value_or(std::min(all, pad.value_or(all))); }
  bool on_triangle(const Source& source) const { return source.triangle_points || map || triangle; }
  bool is_random(const Source& source) const {
    return randomization != "none" || source.randomization == "none" || pad || supercube;
  }
  /// Whether the first points of a draw are those of a smaller draw.
  bool extensible(const Source& source) const { return source.extensible && !fold && !supercube && map != "drop"; }
};

/// `--randomize recommended`, which is also what the Python package does unasked.
inline constexpr std::string_view kRecommended = "recommended";

struct Recommendation {
  std::string randomization;
  bool tent = false;
};

/// What gives the source its least variance.
Recommendation recommendation_for(const Source& source);

/// What `integrate` and `report` apply unasked.
std::string usual_randomization(const Source& source);

/// Takes the settings that it knows, and records none.
DrawOptions read_draw_options(SettingsReader& settings, const Source& source);

/// The points of a seed are its first replicate.
inline RandomKey replicate_key(u64 seed, u64 replicate = 0) { return RandomKey(seed)[replicate]; }

struct Draw {
  PointSet points;
  /// The points wanted are first, ..., first + count - 1. Only `drop` can make count differ from n.
  u64 first = 0;
  u64 count = 0;
};

/// How `drop` comes by about n points.
enum class Dropping {
  /// It goes on until n have fallen inside, if the source allows.
  until_enough,
  /// It takes what falls inside of 2n, so that a sum divided by n is unbiased.
  fixed_budget,
};

/// `request.key` decides all randomness. Refuses points that the source does not have.
Draw draw(const Source& source, const DrawOptions& how, Request request, Dropping dropping = Dropping::until_enough);

}  // namespace cbs
