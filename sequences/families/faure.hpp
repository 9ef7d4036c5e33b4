// Generalized Faure sequences (Faure 1982, Tezuka 1995): coordinate j, from 0, has the matrix L P^j, with P the upper
// Pascal matrix. For any invertible lower-triangular L and a prime base >= s they have t = 0.
#pragma once

#include <optional>
#include <span>

#include "sequences/digital.hpp"
#include "sequences/families/family.hpp"

namespace cbs {

const Family& faure_family();
/// Its coefficients are L row by row, each row from the diagonal leftwards. Later rows have the first on the diagonal.
const Family& triangular_faure_family();

/// Where row r of L begins among those coefficients.
constexpr size_t triangular_row_start(size_t r) { return r * (r + 1) / 2; }

/// `lower` is asked only for entries on and under the diagonal.
CoordinatePtr faure_coordinate(u32 base, size_t j, const MatrixEntry& lower);

/// L is constant along diagonals: the main one first, and zero past the last one given.
CoordinatePtr toeplitz_faure_coordinate(u32 base, size_t j, std::span<const u32> diagonals);

/// L is the transpose of P^j. Tezuka and Tokuyama (1994).
CoordinatePtr tezuka_faure_coordinate(u32 base, size_t j);

/// The requested base after checking it, or else the smallest prime that is at least `least`.
u32 faure_base(size_t least, std::optional<u64> requested);

}  // namespace cbs
