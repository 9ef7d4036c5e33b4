// Left scrambles of a base-2 net.
#include "search/spaces/search_space.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

class ScrambleSpace final : public SearchSpace {
 public:
  ScrambleSpace(std::shared_ptr<const BaseNet> net, size_t searched)
      : SearchSpace({.slots = kScrambleRows + 1,
                     .has_multiples = false,
                     .default_criterion = "shift-variance",
                     .net_base = 2,
                     .usual_passes = 3,
                     .scores_are_values = false,
                     .last_coordinate = searched - 1}),
        net_(std::move(net)) {}

  Construction blank() const override { return {&scramble_family(), 0, {}, {}, net_}; }

  Construction initial(size_t dimensions, std::vector<Coefficients> kept) const override {
    kept.resize(dimensions, {0});
    return SearchSpace::initial(dimensions, std::move(kept));
  }

  /// A row may take any sum of the rows above it.
  Candidates candidates(const Construction& /*so_far*/, const Step& step, size_t /*end*/) const override {
    return candidates_between(0, u64{1} << (step.slot - 1));
  }

 private:
  std::shared_ptr<const BaseNet> net_;
};

}  // namespace

std::unique_ptr<SearchSpace> read_scramble_space(const SpaceInput& input) {
  if (!input.settings.given().has("net")) refuse("a scramble needs a net; give one with --net, as in --net sobol:long");
  std::shared_ptr<const BaseNet> net = input.open_net(input.settings.word("net", ""));
  if (input.dimensions > net->dimensions)
    refuse("the net has {} dimensions, and {} were asked for; lower -s, or give --net again", net->dimensions,
           input.dimensions);
  if (input.sample.largest() > net->size)
    refuse("the net has {} points, and {} were asked for; lower -n", net->size, input.sample.largest());
  const size_t searched = input.settings.given().has("searched")
                              ? input.settings.count("searched", 0, 1, input.dimensions)
                              : input.dimensions;
  return std::make_unique<ScrambleSpace>(std::move(net), searched);
}

}  // namespace cbs
