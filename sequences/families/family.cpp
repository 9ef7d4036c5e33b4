#include "sequences/families/family.hpp"

#include <algorithm>

#include "sequences/families/construction.hpp"
#include "sequences/families/design.hpp"
#include "sequences/families/faure.hpp"
#include "sequences/families/halton.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "sequences/families/scramble.hpp"
#include "sequences/families/sobol.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

struct ListedFamily {
  ListedFamily(const Family& own) : name(own.traits.name), family(&own) {}
  std::string_view name;
  const Family* family;
};

std::vector<ListedFamily> all_families() {
  return {halton_family(), faure_family(),    triangular_faure_family(), lattice_family(),
          sobol_family(),  scramble_family(), polynomial_family(),       design_family()};
}

}  // namespace

std::optional<std::string> Family::fault(const Construction& construction, size_t j) const {
  const Coefficients& row = construction.coefficients[j];
  const u64 limit = base(construction, j);
  if (row.front() != 0 && *std::ranges::max_element(row) < limit) return std::nullopt;
  return fmt::format("a factor in base {} must be from 1 to {}", limit, limit - 1);
}

const Family& family_named(std::string_view name) { return *find_named(all_families(), name, "family").family; }

std::string family_names() { return names_in(all_families()); }

}  // namespace cbs
