// Choosing a column of a design that need not be a lattice's.
#pragma once

#include "criteria/design/pair_merits.hpp"
#include "sequences/families/design.hpp"

namespace cbs {

/// The one whose column costs least. It need not be coprime to n.
u64 cheapest_generator(const PairCosts& costs, std::span<const u64> generators);

/// Exchanges the places of two points wherever that lowers the cost, and gives no column that has been used.
void exchange_places(const PairCosts& costs, const UsedColumns& used, std::span<u64> places);

}  // namespace cbs
