// Best-first branch and bound. The candidate with the lowest bound is always the one taken further, so a loser is
// worked on only until its bound passes the winner's value, and usually only the winner is valued in full.
#pragma once

#include <span>

#include "search/ledger.hpp"

namespace cbs {

/// Offers to the ledger every one of the candidates that could be the step's winner.
/// `expected` is a guess at the winning value; a poor one only costs time.
void race(Contest& contest, std::span<const u64> candidates, size_t step, double expected, Ledger& ledger,
          size_t threads);

}  // namespace cbs
