// Formulas in one letter, with + - * / ^ ** !, parentheses, sqrt, exp and log. They are worked out in 128 bits, in
// software, so every processor rounds them alike.
#pragma once

#include <string_view>

#include "support/numbers/integers.hpp"

namespace cbs {

/// Rounded to 64 bits. `flag` names the place, for the message that refuses the text.
long double formula_value(std::string_view text, std::string_view flag, u64 argument);

/// The fractional part of a formula without a letter, times 2^128.
u128 formula_fraction(std::string_view text, std::string_view flag);

}  // namespace cbs
