// `max` for every choice of one column of a Sobol' matrix. Without that column a shape's rows have some rank, and the
// column adds 1 to it unless its digits satisfy a few linear equations. So one elimination serves all the candidates.
#pragma once

#include "criteria/methods/transforming.hpp"
#include "criteria/scope.hpp"

namespace cbs {

std::unique_ptr<Transformer> column_ranks(const Scope& scope, std::unique_ptr<Valuer> valuer);

}  // namespace cbs
