// A step decided by a race of lower bounds.
#include "search/choosers/chooser.hpp"
#include "search/choosers/race.hpp"

namespace cbs {
namespace {

class RaceChooser final : public Chooser {
 public:
  RaceChooser(const Racing& method, const Plan& plan, Ledger& ledger, const Effort& effort)
      : Chooser(plan, ledger, effort), racer_(method.racer()) {}

 private:
  Valuer& valuer() override { return *racer_; }

  void choose(const OpenStep& open, const Candidates& candidates) override {
    const std::unique_ptr<Contest> contest = racer_->open(coordinate_of(open, candidates.size()));
    share_out(open, candidates, contest->grain(), [&](const Candidates& part) {
      for (size_t begin = 0, end = 0; begin < part.size(); begin = end) {
        end = begin + std::min(part.size() - begin, contest->capacity());
        race(*contest, part.part(begin, end).list(), open.index, expected_, ledger_, threads_);
      }
      if (const auto best = ledger_.best(open.index)) expected_ = to_double(best->score);
    });
  }

  double expected_ = 0;  // neighbouring steps have similar values

  std::unique_ptr<Racer> racer_;
};

}  // namespace

std::unique_ptr<Chooser> race_chooser(const Racing& method, const Plan& plan, Ledger& ledger, const Effort& effort) {
  return std::make_unique<RaceChooser>(method, plan, ledger, effort);
}

}  // namespace cbs
