// The one question of the CBC loop: which candidate wins a step. Each method of search answers it in its own way, and
// all of them share their work through the ledger.
#pragma once

#include "search/choosers/leases.hpp"
#include "support/machine/meter.hpp"

namespace cbs {

struct OpenStep {
  size_t index;
  const Step& step;
  /// With the winners of the earlier steps.
  const Construction& construction;
  const PointSet& points;
};

class Chooser {
 public:
  Chooser(const Plan& plan, Ledger& ledger, const Effort& effort);
  virtual ~Chooser() = default;

  /// Does this process's share of the step, unless it is decided, and waits for the others.
  Choice winner(const OpenStep& open);

 protected:
  /// For the steps that have nothing to choose.
  virtual Valuer& valuer() = 0;
  /// Offers the ledger every candidate that could win, of those that share_out gives it.
  virtual void choose(const OpenStep& open, const Candidates& candidates) = 0;

  /// Calls work(part) for each part of the candidates that this process is lent.
  void share_out(const OpenStep& open, const Candidates& candidates, size_t grain,
                 const std::function<void(const Candidates&)>& work);
  OpenCoordinate coordinate_of(const OpenStep& open, size_t candidates) const;
  /// A bound above this has lost to the best candidate so far.
  double lost(const OpenStep& open) const;

  const Plan& plan_;
  Ledger& ledger_;
  const size_t threads_;

 private:
  Leases leases_;
  Meter meter_;
};

std::unique_ptr<Chooser> race_chooser(const Racing& method, const Plan& plan, Ledger& ledger, const Effort& effort);
std::unique_ptr<Chooser> transform_chooser(const Transforming& method, const Plan& plan, Ledger& ledger,
                                           const Effort& effort);
std::unique_ptr<Chooser> beam_chooser(const Beaming& method, const Plan& plan, Ledger& ledger, const Effort& effort);
/// For the a of the generators 1, a, a^2, ... (Korobov 1960). A candidate's value is the criterion's total over all
/// coordinates: their largest for `max`, the last for `p-alpha`, and otherwise their sum.
std::unique_ptr<Chooser> korobov_chooser(const Plan& plan, Ledger& ledger, const Effort& effort);

}  // namespace cbs
