#include "sequences/draw.hpp"

#include <algorithm>

#include "sequences/designs/random_designs.hpp"
#include "sequences/designs/supercube.hpp"
#include "sequences/families/design.hpp"
#include "sequences/randomizations/randomize.hpp"
#include "sequences/randomizations/tent.hpp"
#include "sequences/triangles/triangle_maps.hpp"
#include "support/machine/memory.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

enum KeyLabel : u64 { kSourceKey, kRandomizationKey, kPaddingKey, kOrderKey, kGroupKey };

/// The source's own coordinates, randomized.
PointSet randomized_source(const Source& source, const DrawOptions& how, Request request) {
  source.require(request);
  if (how.randomization == "random-start" && !source.is_halton) {
    refuse("--randomize random-start is for Halton points only, and {} is none; try digital-shift", source.name);
  }
  const RandomKey key = request.key;
  request.key = key[kSourceKey];
  const PointSet points = source.points(request);
  if (request.start + request.largest() > points.size) {
    refuse("{} has {} points, and {} from index {} were asked for; lower -n or --start", source.name, points.size,
           request.largest(), request.start);
  }
  return randomized(points, how.randomization, how.scramble_base, key[kRandomizationKey]);
}

Draw draw_folded(const Source& source, const DrawOptions& how, Request request) {
  const u64 n = request.largest();
  if (!how.fold) return {randomized_source(source, how, request), request.start, n};

  // The net's size follows from its base, which one point shows.
  Request probe = request;
  probe.sizes = {1};
  probe.start = 0;
  const PointSet sample = randomized_source(source, how, probe);
  const u32 base = sample.coordinates.front()->base();
  if (!source.extensible ||
      std::ranges::any_of(sample.coordinates, [&](const CoordinatePtr& c) { return c->base() != base; })) {
    refuse("--fold needs a digital net in one base, such as faure or sobol, and {} is none", source.name);
  }
  if (request.sizes.size() > 1) refuse("--fold makes a different set for each n; give one size");
  const size_t m = net_exponent(*how.fold, base, request.dimensions, n);
  request.sizes = {static_cast<u64>(power(base, m))};
  return {folded(randomized_source(source, how, request), *how.fold, request.start, m), 0, n};
}

Draw draw_in_cube(const Source& source, const DrawOptions& how, const Request& request) {
  const size_t from_source = std::min(request.dimensions, how.pad.value_or(request.dimensions));
  Draw all;
  for (u64 group = 0; all.points.dimensions() < from_source; ++group) {
    Request part = request;
    part.dimensions = how.supercube.value_or(from_source);
    if (group > 0) part.key = request.key[kGroupKey][group];
    Draw next = draw_folded(source, how, part);
    if (how.supercube) next.points = shuffled(next.points, next.first, next.count, part.key[kOrderKey]);
    append_coordinates(all.points, next.points);
    all.first = next.first;
    all.count = next.count;
  }
  all.points.coordinates.resize(from_source);
  append_coordinates(all.points, monte_carlo_points(request.dimensions - from_source, request.key[kPaddingKey]));
  if (how.tent) all.points = tent_mapped(all.points);
  return all;
}

std::vector<Planar> mapped_points(const Source& source, const DrawOptions& how, Request request, Dropping dropping) {
  const TriangleMap map = triangle_map(how.map.value_or("root"));
  const u64 n = request.largest();
  const bool until_enough = how.map == "drop" && dropping == Dropping::until_enough && source.extensible && !how.fold;
  for (u64 drawn = how.map == "drop" ? 2 * n : n;; drawn += drawn / 8 + 16) {
    if (drawn != n) request.sizes = {drawn};
    const Draw square = draw_in_cube(source, how, request);
    std::vector<Planar> points;
    for (const Planar u : planar_points(square.points, square.first, square.count)) {
      if (const auto point = map(u)) points.push_back(*point);
    }
    if (!until_enough) return points;
    if (points.size() >= n) return {points.data(), points.data() + n};
    if (drawn > 16 * n + 1000) refuse("too few points of {} fall in the triangle; choose another --map", source.name);
  }
}

}  // namespace

Recommendation recommendation_for(const Source& source) {
  if (source.randomization == "shift") return {"shift", !source.triangle_points};
  if (source.randomization != "digital-shift" || source.has_chosen_scramble) return {source.randomization};
  return {source.has_factors() ? "unit-linear" : "linear"};
}

std::string usual_randomization(const Source& source) {
  return source.family == &design_family() ? std::string(kRecommended) : source.randomization;
}

DrawOptions read_draw_options(SettingsReader& settings, const Source& source) {
  const auto count = [&](std::string_view key, u64 least, u64 most) -> std::optional<u64> {
    const auto text = settings.take(key);
    return text ? std::optional(parse_count(*text, flag_name(key), least, most)) : std::nullopt;
  };
  DrawOptions how;
  const std::string asked = settings.take("randomize").value_or("none");
  const Recommendation chosen = same_name(asked, kRecommended) ? recommendation_for(source) : Recommendation{asked};
  how.randomization = chosen.randomization;
  require_randomization(how.randomization);
  how.seed = count("seed", 0, ~u64{0}).value_or(0);
  how.base = count("base", 2, kLargestBase);
  how.scramble_base = count("scramble-base", 2, kLargestBase);
  how.pad = count("pad", 1, kMostDimensions);
  how.supercube = count("supercube", 1, kMostDimensions);
  if (const auto fold = settings.take("fold")) how.fold = fold_kind(*fold);
  if (const auto corners = settings.take("triangle")) how.triangle = Triangle::parse(*corners);
  how.tent = parse_switch(settings.take("tent").value_or(chosen.tent ? "true" : "false"), "--tent");
  how.map = settings.take("map");
  if (how.map) triangle_map(*how.map);
  return how;
}

Draw draw(const Source& source, const DrawOptions& how, Request request, Dropping dropping) {
  request.base = how.base;
  if (!how.on_triangle(source)) return draw_in_cube(source, how, request);

  if (request.dimensions != 2) refuse("points on a triangle have two dimensions, not {}; use -s 2", request.dimensions);
  const bool from_the_start = source.triangle_points && source.randomization != "nested";
  require_memory(128.0 * static_cast<double>(request.largest() + (from_the_start ? request.start : 0)),
                 "use fewer points");
  std::vector<Planar> points;
  if (source.triangle_points) {
    if (how.map || how.tent || how.fold || how.pad || how.supercube || how.scramble_base) {
      refuse("{} is on a triangle already; leave out --map, --tent, --fold, --pad, --supercube and --scramble-base",
             source.name);
    }
    source.require(request);
    points = source.triangle_points(request, how.randomization);
  } else {
    points = mapped_points(source, how, request, dropping);
  }
  return {how.triangle.value_or(Triangle()).place(points), 0, points.size()};
}

}  // namespace cbs
