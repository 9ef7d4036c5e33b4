// A logarithm and an exponential made of IEEE operations in a fixed order. libm picks its code by the processor, and
// its last bit differs between them, so it may decide nothing that reaches a table.
#pragma once

namespace cbs {

/// Good to a few units in the last place; x must be positive and finite.
double portable_log(double x);
double portable_exp(double x);

}  // namespace cbs
