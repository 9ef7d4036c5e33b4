#include <numeric>

#include "search/family.hpp"

namespace cbs {
namespace {

class HaltonFamily final : public Family {
 public:
  Construction blank() const override { return {}; }

  std::vector<u64> candidates(const Construction& so_far, const Step& step, size_t /*end*/) const override {
    return candidates_between(1, so_far.base(step.j));
  }
};

}  // namespace

std::vector<u64> candidates_between(u64 first, u64 end) {
  std::vector<u64> candidates(end - first);
  std::iota(candidates.begin(), candidates.end(), first);
  return candidates;
}

std::unique_ptr<Family> read_halton_family(const FamilyInput& /*input*/) { return std::make_unique<HaltonFamily>(); }

}  // namespace cbs
