// Loops over numbers that are each the sum of two doubles (106 bits) or of five (about 250). An error is that small
// beside the operands, not beside a result that cancels. Each instruction set gives the same bits.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>

#include "support/numbers/integers.hpp"

namespace cbs {

inline constexpr size_t kNarrowWords = 2;
inline constexpr size_t kWideWords = 5;

/// One number, of which a narrow loop reads the first words.
using Multiword = std::array<double, kWideWords>;

/// Numbers, as one array for each of their words.
struct Words {
  size_t count;
  std::array<double*, kWideWords> at;

  Words from(size_t first) const {
    Words later = *this;
    for (size_t word = 0; word < count; ++word) later.at[word] += first;
    return later;
  }
};

/// Room for as many numbers as stay in the first cache through several loops.
struct Strip {
  static constexpr size_t kLength = 256;

  Words words(size_t count) {
    Words all{count, {}};
    for (size_t word = 0; word < count; ++word) all.at[word] = planes[word].data();
    return all;
  }

  alignas(64) std::array<std::array<double, kLength>, kWideWords> planes;
};

/// The numbers units[i] * multiplier mod modulus. All three are below 2^50.
struct Residues {
  std::span<const double> units;
  u64 multiplier;
  u64 modulus;

  Residues part(size_t first, size_t count) const { return {units.subspan(first, count), multiplier, modulus}; }
};

/// A polynomial of so many coefficients is in the distance min(r, modulus - r), and a shorter one in r (modulus - r).
inline constexpr size_t kDistanceTerms = 5;

/// The polynomial, whose highest power comes first, for each residue r. For a strip at the most.
void evaluate_polynomial(std::span<const Multiword> polynomial, const Residues& residues, const Words& out);
/// Up to a strip of products in GF(2)[x]: the sums of the runs at `shifted` + bit * `pitch`, over the multiplier's
/// bits.
struct FieldProducts {
  const u32* shifted;
  size_t pitch;
  size_t count;
  u32 multiplier;
};
/// For each product, the number whose index is its count of significant bits.
void look_up_widths(std::span<const Multiword> by_width, const FieldProducts& products, const Words& out);

void fill_words(const Words& out, const Multiword& value, size_t count);
/// In these two, out = a b + c, and out may be any of the others.
void multiply_add(const Words& out, const Words& a, const Words& b, const Words& c, size_t count);
void scale_add(const Words& out, const Multiword& a, const Words& b, const Words& c, size_t count);

/// One digit of a number in base `radix`: the fraction of scale * x, between -1/2 and 1/2, times the radix.
struct Limb {
  double scale;
  double radix;
  /// If not, the later digits are left in it.
  bool rounded;
};
void peel(const Words& numbers, const Limb& limb, std::span<double> out);

/// In plain doubles: the sum of values[i] times a polynomial in r (modulus - r) at the i-th residue.
double rough_polynomial_sum(std::span<const Multiword> polynomial, const Residues& residues, const double* values);
double largest_magnitude(std::span<const double> values);

/// A sum of products, kept in strands so that the additions vectorize.
class StrandSum {
 public:
  /// No call of add will have more than `longest` terms.
  StrandSum(size_t words, size_t longest)  // NOLINT(*-member-init): the strands in use are filled here
      : used_(std::min(std::bit_ceil(longest), Strip::kLength)) {
    strands_ = strip_.words(words);
    for (size_t word = 0; word < words; ++word) std::fill_n(strands_.at[word], used_, 0);
  }
  StrandSum(const StrandSum&) = delete;
  StrandSum& operator=(const StrandSum&) = delete;

  /// Up to Strip::kLength products.
  void add(const Words& a, const Words& b, size_t count) { multiply_add(strands_, a, b, strands_, count); }

  /// Folds the sum into so many strands at the most, and calls visit(word) for each word of each.
  template <class Visit>
  void fold(size_t strands, Visit visit) {
    for (; used_ > strands; used_ /= 2) scale_add(strands_, {1}, strands_.from(used_ / 2), strands_, used_ / 2);
    for (size_t i = 0; i < used_ * strands_.count; ++i) visit(strands_.at[i / used_][i % used_]);
  }

 private:
  Strip strip_;
  Words strands_;
  size_t used_;
};

}  // namespace cbs
