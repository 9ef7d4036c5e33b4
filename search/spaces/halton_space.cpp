

#include "search/spaces/search_space.hpp"
#include "sequences/families/halton.hpp"

namespace cbs {
namespace {

class HaltonSpace final : public SearchSpace {
 public:
  HaltonSpace() : SearchSpace({}) {}

  Construction blank() const override { return {&halton_family(), 0, {}, {}}; }

  Candidates candidates(const Construction& so_far, const Step& step, size_t /*end*/) const override {
    return candidates_between(1, so_far.base(step.j));
  }
};

}  // namespace

std::unique_ptr<SearchSpace> read_halton_space(const SpaceInput& /*input*/) { return std::make_unique<HaltonSpace>(); }

}  // namespace cbs
