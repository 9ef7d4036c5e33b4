// A step decided by valuing all its candidates at once.
#include "search/choosers/chooser.hpp"

namespace cbs {
namespace {

class TransformChooser final : public Chooser {
 public:
  TransformChooser(const Transforming& method, const Plan& plan, Ledger& ledger, const Effort& effort)
      : Chooser(plan, ledger, effort),
        transformer_(
            method.transformer({effort.threads, plan.divides_points() ? effort.peers : std::make_shared<Peers>()})) {}

 private:
  Valuer& valuer() override { return *transformer_; }

  void choose(const OpenStep& open, const Candidates& candidates) override {
    const size_t grain = transformer_->open(coordinate_of(open, candidates.size()));
    share_out(open, candidates, grain, [&](const Candidates& part) {
      if (const auto best = transformer_->best_of(part, lost(open))) ledger_.offer(open.index, *best);
    });
  }

  std::unique_ptr<Transformer> transformer_;
};

}  // namespace

std::unique_ptr<Chooser> transform_chooser(const Transforming& method, const Plan& plan, Ledger& ledger,
                                           const Effort& effort) {
  return std::make_unique<TransformChooser>(method, plan, ledger, effort);
}

}  // namespace cbs
