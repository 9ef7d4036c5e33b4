// A step decided by a beam. What the ledger lends are its parts.
#include "search/choosers/chooser.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

class BeamChooser final : public Chooser {
 public:
  BeamChooser(const Beaming& method, const Plan& plan, Ledger& ledger, const Effort& effort)
      : Chooser(plan, ledger, effort), searcher_(method.searcher()) {}

 private:
  Valuer& valuer() override { return *searcher_; }

  void choose(const OpenStep& open, const Candidates& candidates) override {
    const Step& step = open.step;
    searcher_->open(
        {open.construction, open.points, step.j, plan_.end_of(step), step.slot, plan_.beam_at(step), threads_});
    share_out(open, candidates, 1, [&](const Candidates& parts) {
      std::vector<std::pair<BeamResult, u64>> results(parts.size());
      parallel_for(parts.size(), threads_, [&](size_t i, size_t) {
        if (ledger_.cancelled()) throw Cancelled();
        results[i] = {searcher_->best_of(parts[i], parts.size() == 1 ? threads_ : 1), parts[i]};
      });
      std::ranges::sort(results, {}, [](const auto& result) { return result.first.lower; });
      for (const auto& [result, part] : results) {
        if (result.lower <= lost(open))
          ledger_.offer(open.index, {part, searcher_->score(result), result.coefficients});
      }
    });
  }

  std::unique_ptr<BeamSearcher> searcher_;
};

}  // namespace

std::unique_ptr<Chooser> beam_chooser(const Beaming& method, const Plan& plan, Ledger& ledger, const Effort& effort) {
  return std::make_unique<BeamChooser>(method, plan, ledger, effort);
}

}  // namespace cbs
