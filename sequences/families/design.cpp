#include "sequences/families/design.hpp"

#include <algorithm>
#include <numeric>

#include "support/numbers/random.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// Designs depend on these bits. The key is no seed's that a user would type.
constexpr RandomKey kFixed(0x64657369676e);
enum FixedLabel : u64 { kGeneratorOrder, kPointOrder, kFreshColumn };

/// Past so many points, the chance that any two reordered columns of a design are alike is below 1e-13.
constexpr u64 kMostPointsCompared = 24;

bool has_places(std::span<const u64> row) {
  return std::ranges::any_of(row.subspan(1), [](u64 place) { return place != 0; });
}

/// Of point i.
auto place_by_generator(u64 n, u64 generator) {
  return [n, generator, period = n / std::gcd(generator, n)](u64 i) { return i * generator % n + i / period; };
}

class DesignFamily final : public Family {
 public:
  DesignFamily()
      : Family({.name = "design",
                .further_columns = "place_",
                .randomization = "shift",
                .is_sequence = false,
                .exports = {"c", "cpp", "python", "r", "lattice", "permutations"}}) {}

  u64 base(const Construction& construction, size_t /*j*/) const override { return construction.common_base; }
  u64 size(const Construction& construction) const override { return construction.common_base; }

  CoordinatePtr coordinate(const Construction& construction, size_t j, std::span<const u64> trial) const override {
    const u64 n = construction.common_base;
    if (n == 1) return formula_coordinate(2, 1, [](u64 /*i*/) { return u64{0}; });
    if (std::gcd(trial.front(), n) == 1)
      return std::make_shared<LatticeCoordinate>(LatticeShape(n, LatticeOrder::natural), trial.front());
    if (trial.front() != 0) return formula_coordinate(2, n, place_by_generator(n, trial.front()));
    if (has_places(trial))
      return formula_coordinate(2, n,
                                [places = std::vector(trial.begin() + 1, trial.end())](u64 i) { return places[i]; });
    // All the columns of one copy share their order, so they stay as good among themselves as they were.
    return formula_coordinate(2, n,
                              [n, order = kFixed[kPointOrder][j / (n / 2)],
                               place = place_by_generator(n, construction.coefficients[j % (n / 2)].front())](u64 i) {
                                return place(order.permute(i, n));
                              });
  }

  void complete(Construction& construction, u64 base, const Settings& header) const override {
    if (base < 1 || base > kMostDesignPoints)
      refuse("a design has from 1 to 2^30 points, which its column 'base' gives");
    if (const auto sizes = header.find("points"); sizes && parse_sizes(*sizes, 1, kIndexLimit) != std::vector{base})
      refuse("this design has {} points, and its header says {}; mend the header", base, quote(*sizes));
    construction.common_base = static_cast<u32>(base);
  }

  std::optional<std::string> fault(const Construction& construction, size_t j) const override {
    const u64 n = construction.common_base;
    const Coefficients& row = construction.coefficients[j];
    if (j < n / 2) {
      if (row.front() != 0 && row.front() <= n / 2 && !has_places(row)) return std::nullopt;
      return fmt::format("each of the first {0} columns has a factor from 1 to {0}, and no places", n / 2);
    }
    if (row.front() != 0) return fmt::format("past the first {} columns the factor is 0", n / 2);
    if (!has_places(row)) return std::nullopt;
    const std::set<u64> distinct(row.begin() + 1, row.end());
    if (row.size() == n + 1 && distinct.size() == n && *distinct.rbegin() == n - 1) return std::nullopt;
    return fmt::format("the places must hold each number from 0 to {} once", n - 1);
  }
};

}  // namespace

const Family& design_family() {
  static const DesignFamily family;
  return family;
}

Construction blank_design(u64 n) {
  if (n > kMostDesignPoints) refuse("a design has at most 2^30 points; for more, take sobol:tuned and a power of 2");
  return {&design_family(), static_cast<u32>(n), {}, {}};
}

std::vector<u64> places_of(const Coordinate& coordinate, u64 n) {
  std::vector<u64> places(n);
  coordinate.numerators(0, places);
  return places;
}

Construction design_of_dimensions(Construction design, size_t dimensions) {
  const u64 n = design.common_base;
  std::vector<Coefficients>& rows = design.coefficients;
  const size_t listed = rows.size();
  std::set<u64> taken;
  for (const Coefficients& row : rows) taken.insert(row.front());
  for (u64 i = 0; rows.size() < std::min<u64>(dimensions, n / 2); ++i) {
    const u64 generator = 1 + kFixed[kGeneratorOrder].permute(i, n / 2);
    if (!taken.contains(generator)) rows.push_back({generator});
  }
  rows.resize(dimensions, {0});
  if (n < 4 || n > kMostPointsCompared || dimensions <= listed) return design;
  UsedColumns used(n);
  for (size_t j = 0; j < dimensions; ++j) {
    std::vector<u64> places = places_of(*design.coordinate(j, rows[j]), n);
    if (j >= listed && rows[j].front() == 0 && used.has(places)) {
      places = used.unused(places, j);
      rows[j].insert(rows[j].end(), places.begin(), places.end());
    }
    used.add(places);
  }
  return design;
}

Construction design_as_lattice(const Construction& design) {
  const u64 n = design.common_base;
  Construction lattice{&lattice_family(), 0, LatticeShape(n, LatticeOrder::natural), {}};
  for (const Coefficients& row : design.coefficients) {
    if (n == 1 || std::gcd(row.front(), n) != 1) {
      refuse(
          "from dimension {} on, this design is no lattice; export it as permutations or csv, or use the command "
          "points",
          lattice.coefficients.size() + 1);
    }
    lattice.coefficients.push_back({row.front()});
  }
  return lattice;
}

UsedColumns::UsedColumns(u64 n) {
  for (u64 factor = 3; factor < n && existing_ <= kMostDimensions; ++factor) existing_ *= factor;
}

void UsedColumns::add(std::span<const u64> places) {
  used_.insert(standard_form(places));
  if (used_.size() == existing_) used_.clear();
}

std::vector<u64> UsedColumns::unused(std::vector<u64> places, size_t j) const {
  for (u64 attempt = 0; has(places); ++attempt) {
    for (u64 i = 0; i < places.size(); ++i) places[i] = kFixed[kFreshColumn][j][attempt].permute(i, places.size());
  }
  return places;
}

std::vector<u64> UsedColumns::standard_form(std::span<const u64> places) {
  const u64 n = places.size();
  std::vector<u64> shifted;
  std::vector<u64> mirrored;
  for (const u64 place : places) {
    shifted.push_back((place + n - places.front()) % n);
    mirrored.push_back((n - shifted.back()) % n);
  }
  return std::min(shifted, mirrored);
}

}  // namespace cbs
