#include "results/design_source.hpp"

#include <algorithm>
#include <list>

#include "results/read/base_net.hpp"
#include "search/cbc.hpp"
#include "sequences/families/design.hpp"
#include "support/machine/cache_lock.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

using DesignPtr = std::shared_ptr<const Construction>;

/// One call may ask for each of its sizes in turn, so there is room for more than it can have.
constexpr size_t kMostDesigns = 512;
constexpr size_t kMostBytes = size_t{64} << 20;

/// The one that was used last comes first.
std::list<DesignPtr> remembered_designs;

DesignPtr recall_design(u64 n, size_t dimensions) {
  const auto lock = lock_caches();
  const auto found = std::ranges::find_if(remembered_designs, [&](const DesignPtr& design) {
    return design->common_base == n && design->coefficients.size() == dimensions;
  });
  if (found == remembered_designs.end()) return nullptr;
  remembered_designs.splice(remembered_designs.begin(), remembered_designs, found);
  return *found;
}

DesignPtr searched_design(u64 n, size_t dimensions, size_t threads) {
  if (DesignPtr known = recall_design(n, dimensions)) return known;
  Construction design = blank_design(n);
  if (n > 1) {
    const Settings settings{
        {"family", "design"}, {"dimensions", std::to_string(dimensions)}, {"points", std::to_string(n)}};
    design = search(Plan(settings, open_net), threads != 0 ? threads : default_threads()).construction;
  }
  DesignPtr found = std::make_shared<const Construction>(design_of_dimensions(std::move(design), dimensions));
  const auto lock = lock_caches();
  remembered_designs.push_front(found);
  size_t bytes = 0;
  size_t count = 0;
  std::erase_if(remembered_designs, [&](const DesignPtr& own) {
    for (const Coefficients& row : own->coefficients) bytes += 64 + row.size() * sizeof(u64);
    return ++count > kMostDesigns || bytes > kMostBytes;
  });
  return found;
}

}  // namespace

Source design_source(size_t threads) {
  return source_of(
      [threads](const Request& request) {
        if (request.sizes.size() > 1) refuse("a design is searched for one number of points; give -n one size");
        return *searched_design(request.largest(), request.dimensions, threads);
      },
      &design_family());
}

Source design_source(const Construction& listed, size_t dimensions) {
  Source source = source_of(design_of_dimensions(listed, dimensions));
  source.defaults.set("points", std::to_string(listed.common_base));
  return source;
}

}  // namespace cbs
