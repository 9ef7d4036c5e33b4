#include "sequences/named_sources.hpp"

#include <array>

#include "sequences/designs/hammersley.hpp"
#include "sequences/designs/kronecker.hpp"
#include "sequences/designs/random_designs.hpp"
#include "sequences/designs/stratified.hpp"
#include "sequences/families/faure.hpp"
#include "sequences/families/halton.hpp"
#include "sequences/families/sobol.hpp"
#include "sequences/randomizations/randomize.hpp"
#include "sequences/triangles/triangle_lattice.hpp"
#include "sequences/triangles/triangle_vdc.hpp"
#include "support/machine/memory.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// What follows the colon, for names that take something.
struct Argument {
  std::string_view text;
  const SourceOpener& open;
};

using Permutation = std::vector<u32> (*)(u32);

u32 base_or_two(const Request& request) { return static_cast<u32>(request.base.value_or(2)); }

Source sequence(std::function<PointSet(const Request&)> points, std::string_view randomization = "digital-shift") {
  Source source;
  source.points = std::move(points);
  source.randomization = randomization;
  return source;
}

Source with_base(Source source) {
  source.takes_base = true;
  return source;
}

Source with_dimensions(Source source, size_t dimensions) {
  source.set_dimensions(dimensions);
  return source;
}

Source plain_halton(const Argument& /*argument*/) {
  return source_of(
      [](const Request& request) {
        return Construction{&halton_family(), 0, {}, std::vector<Coefficients>(request.dimensions, {1})};
      },
      &halton_family());
}

template <Permutation permutation>
Source permuted_halton(const Argument& /*argument*/) {
  Source source = sequence([](const Request& request) {
    require_memory(2.0 * static_cast<double>(request.dimensions) * nth_prime(request.dimensions - 1));
    return make_point_set(request.dimensions, kIndexLimit,
                          [](size_t j) { return permuted_halton_coordinate(permutation(nth_prime(j))); });
  });
  source.is_halton = true;
  return source;
}

Source plain_faure(const Argument& /*argument*/) {
  return with_base(source_of(
      [](const Request& request) {
        return Construction{&faure_family(),
                            faure_base(request.dimensions, request.base),
                            {},
                            std::vector<Coefficients>(request.dimensions, {1})};
      },
      &faure_family()));
}

/// The multipliers are a permutation without its zero, so there are only base - 1 of them.
template <Permutation permutation>
Source permuted_faure(const Argument& /*argument*/) {
  return with_base(source_of(
      [](const Request& request) {
        Construction construction{&faure_family(), faure_base(request.dimensions + 1, request.base), {}, {}};
        for (const u32 multiplier : permutation(construction.common_base)) {
          if (multiplier != 0) construction.coefficients.push_back({multiplier});
        }
        construction.coefficients.resize(request.dimensions);
        return construction;
      },
      &faure_family()));
}

Source tezuka_faure(const Argument& /*argument*/) {
  return with_base(sequence([](const Request& request) {
    const u32 base = faure_base(request.dimensions, request.base);
    return make_point_set(request.dimensions, kIndexLimit, [&](size_t j) { return tezuka_faure_coordinate(base, j); });
  }));
}

Source joe_kuo(const Argument& /*argument*/) {
  Source source =
      source_of([](const Request& request) { return joe_kuo_numbers(request.dimensions); }, &sobol_family());
  source.randomization = "digital-shift";
  source.for_more_dimensions = "take sobol:gain, or Joe and Kuo's file new-joe-kuo-6.21201, which have 21201";
  source.most_dimensions = joe_kuo_dimensions();
  return source;
}

Source sobol_niederreiter(const Argument& /*argument*/) {
  Source source = sequence([](const Request& request) { return sobol_niederreiter_points(request.dimensions); });
  source.is_matrices = true;
  return source;
}

Source hammersley(const Argument& /*argument*/) {
  Source source =
      sequence([](const Request& request) { return hammersley_points(request.dimensions, request.largest()); });
  source.extensible = false;
  return source;
}

Source golden_kronecker(const Argument& /*argument*/) {
  return sequence([](const Request& request) { return golden_kronecker_points(request.dimensions); }, "shift");
}

Source kronecker(const Argument& argument) {
  if (const std::vector<std::string_view> steps = split(argument.text); !steps.empty()) {
    Source source = source_of(kronecker_points(steps));
    source.randomization = "shift";
    return source;
  }
  return sequence([](const Request& request) { return kronecker_points(request.dimensions); }, "shift");
}

/// The modulus is the number of points asked for.
Source lattice_of(const std::function<u64(size_t j, u64 modulus)>& generator) {
  return source_of(
      [generator](const Request& request) {
        const u64 n = request.largest();
        Construction construction{&lattice_family(), 0, lattice_shape(request.sizes), {}};
        for (size_t j = 0; j < request.dimensions; ++j) construction.coefficients.push_back({generator(j, n)});
        return construction;
      },
      &lattice_family());
}

Source listed_lattice(const Argument& argument) {
  std::vector<u64> generators;
  for (const std::string_view item : split(argument.text)) {
    generators.push_back(parse_count(item, "a generator in lattice:1,433,229", 0, kIndexLimit));
  }
  if (generators.empty()) refuse("a lattice needs its generators, as in lattice:1,433,229");
  return with_dimensions(lattice_of([generators](size_t j, u64 n) { return generators[j] % n; }), generators.size());
}

Source korobov_lattice(const Argument& argument) {
  const u64 a = parse_count(argument.text, "the multiplier in korobov:76", 1, kIndexLimit);
  return lattice_of([a](size_t j, u64 n) { return power_mod(a, j, n); });
}

Source grid(const Argument& /*argument*/) {
  return with_base(with_dimensions(sequence(
                                       [](const Request& request) {
                                         PointSet points = extensible_grid(base_or_two(request));
                                         points.coordinates.resize(request.dimensions);
                                         return points;
                                       },
                                       "shift"),
                                   2));
}

Source monte_carlo(const Argument& /*argument*/) {
  return sequence([](const Request& request) { return monte_carlo_points(request.dimensions, request.key); }, "none");
}

template <PointSet (*design)(size_t, u64, RandomKey)>
Source random_design(const Argument& /*argument*/) {
  Source source = sequence(
      [](const Request& request) { return design(request.dimensions, request.largest(), request.key); }, "none");
  source.extensible = false;
  return source;
}

Source stratified(const Argument& /*argument*/) {
  return with_base(with_dimensions(sequence(
                                       [](const Request& request) {
                                         return stratified_points(base_or_two(request),
                                                                  request.start + request.largest(), request.key);
                                       },
                                       "none"),
                                   1));
}

Source on_triangle(decltype(Source::triangle_points) points, std::string_view randomization) {
  Source source;
  source.triangle_points = std::move(points);
  source.randomization = randomization;
  return with_dimensions(source, 2);
}

Source subdivided(PointSet (*interval)(const Request&), std::string_view suited) {
  return on_triangle(
      [interval](const Request& request, std::string_view randomization) {
        const PointSet numbers = randomized(interval(request), randomization, std::nullopt, request.key[1]);
        return subdivision_points(*numbers.coordinates.front(), request.start, request.largest());
      },
      suited);
}

Source triangle_vdc(const Argument& /*argument*/) {
  return subdivided([](const Request&) { return PointSet{{halton_coordinate(4, 1)}}; }, "nested");
}

Source triangle_stratified(const Argument& /*argument*/) {
  return subdivided(
      [](const Request& request) { return stratified_points(4, request.start + request.largest(), request.key[0]); },
      "none");
}

std::optional<RandomKey> shift_key(const Request& request, std::string_view randomization) {
  if (randomization == "none") return std::nullopt;
  if (randomization != "shift")
    refuse("a lattice on a triangle takes --randomize shift or none, not {}", randomization);
  return request.key;
}

Source triangle_lattice(const Argument& /*argument*/) {
  Source source = on_triangle(
      [](const Request& request, std::string_view randomization) {
        if (request.start != 0)
          refuse("triangle:lattice is made anew for each n; leave out --start, or use triangle:rank2");
        return rotated_lattice_points(request.largest(), shift_key(request, randomization));
      },
      "shift");
  source.extensible = false;
  return source;
}

Source rotated(const std::function<PointSet(const Request&)>& square) {
  return on_triangle(
      [square](const Request& request, std::string_view randomization) {
        std::vector<Planar> points = rotated_sequence_points(square(request), request.start + request.largest(),
                                                             shift_key(request, randomization));
        points.erase(points.begin(), points.begin() + static_cast<std::ptrdiff_t>(request.start));
        return points;
      },
      "shift");
}

Source triangle_rank2(const Argument& /*argument*/) {
  return with_base(rotated([](const Request& request) { return extensible_grid(base_or_two(request)); }));
}

/// Point i is the radical inverse of i times the generators. The default ones are from Cools, Kuo and Nuyens (2006).
Source triangle_rank1(const Argument& argument) {
  const Source source = argument.open(argument.text.empty() ? "lattice:1,182667" : argument.text);
  const std::vector<u64> sizes = source.defaults.has("points") ? std::vector<u64>{} : std::vector{kIndexLimit};
  const bool usable = source.construction && source.most_dimensions >= 2;
  Construction lattice = usable ? source.construction({2, sizes, 0, std::nullopt}) : Construction();
  if (!lattice.is_lattice())
    refuse("triangle:rank1 needs a lattice of two or more dimensions, and {} is none", source.name);
  const LatticeShape& shape = lattice.lattice;
  const u64 base = shape.prime != 0 && shape.prime != shape.modulus ? shape.prime : 2;
  lattice.lattice =
      LatticeShape(static_cast<u64>(power(base, floor_log(base, kIndexLimit))), LatticeOrder::radical_inverse);
  return rotated([square = lattice.points()](const Request&) { return square; });
}

struct NamedSource {
  std::string_view name;
  Source (*make)(const Argument&);
  bool takes_argument = false;
};

constexpr std::array kSources{
    NamedSource{"halton", plain_halton},
    NamedSource{"halton:faure92", permuted_halton<faure92_permutation>},
    NamedSource{"halton:offset", permuted_halton<offset_permutation>},
    NamedSource{"faure", plain_faure},
    NamedSource{"faure:faure92", permuted_faure<faure92_permutation>},
    NamedSource{"faure:offset", permuted_faure<offset_permutation>},
    NamedSource{"faure:tezuka", tezuka_faure},
    NamedSource{"sobol", joe_kuo},
    NamedSource{"sobol:isn", sobol_niederreiter},
    NamedSource{"hammersley", hammersley},
    NamedSource{"kronecker:golden", golden_kronecker},
    NamedSource{"kronecker", kronecker, true},
    NamedSource{"lattice", listed_lattice, true},
    NamedSource{"korobov", korobov_lattice, true},
    NamedSource{"grid", grid},
    NamedSource{"monte-carlo", monte_carlo},
    NamedSource{"jittered", random_design<jittered_points>},
    NamedSource{"latin-hypercube", random_design<latin_hypercube_points>},
    NamedSource{"orthogonal-array", random_design<orthogonal_array_points>},
    NamedSource{"stratified", stratified},
    NamedSource{"triangle:vdc", triangle_vdc},
    NamedSource{"triangle:stratified", triangle_stratified},
    NamedSource{"triangle:lattice", triangle_lattice},
    NamedSource{"triangle:rank2", triangle_rank2},
    NamedSource{"triangle:rank1", triangle_rank1, true},
};

}  // namespace

std::optional<Source> named_source(std::string_view name, const SourceOpener& open) {
  for (const NamedSource& entry : kSources) {
    if (!same_name(name.substr(0, entry.name.size()), entry.name)) continue;
    const std::string_view rest = name.substr(entry.name.size());
    if (rest.empty()) return entry.make({rest, open});
    if (entry.takes_argument && rest.front() == ':') return entry.make({rest.substr(1), open});
  }
  return std::nullopt;
}

std::string source_names() { return names_in(kSources); }

}  // namespace cbs
