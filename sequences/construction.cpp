#include "sequences/construction.hpp"

#include <array>

#include "sequences/faure.hpp"
#include "sequences/halton.hpp"
#include "sequences/input_error.hpp"
#include "sequences/primes.hpp"

namespace cbs {
namespace {

struct NamedKind {
  std::string_view name;
  FamilyKind kind;
};
constexpr std::array<NamedKind, 3> kFamilyKinds{
    {{"halton", FamilyKind::halton}, {"faure", FamilyKind::faure}, {"lattice", FamilyKind::lattice}}};

}  // namespace

FamilyKind family_kind(std::string_view name) { return find_named(kFamilyKinds, name, "family").kind; }

std::string_view family_name(FamilyKind kind) { return kFamilyKinds.at(static_cast<size_t>(kind)).name; }

u64 Construction::base(size_t j) const {
  if (family == FamilyKind::halton) return nth_prime(j);
  return family == FamilyKind::faure ? faure_base : lattice.modulus;
}

CoordinatePtr Construction::coordinate(size_t j, std::span<const u64> trial) const {
  if (family == FamilyKind::halton) return halton_coordinate(nth_prime(j), static_cast<u32>(trial.front()));
  if (family == FamilyKind::lattice) return std::make_shared<LatticeCoordinate>(lattice, trial.front());
  return toeplitz_faure_coordinate(faure_base, j, std::vector<u32>(trial.begin(), trial.end()));
}

PointSet Construction::points() const {
  const bool ends = family == FamilyKind::lattice && lattice.order == LatticeOrder::radical_inverse;
  return make_point_set(coefficients.size(), ends ? lattice.modulus : kIndexLimit,
                        [&](size_t j) { return coordinate(j, coefficients[j]); });
}

}  // namespace cbs
