#include "criteria/p_alpha/merit_state.hpp"

#include <algorithm>
#include <bit>

#include "criteria/p_alpha/kernel_polynomial.hpp"
#include "support/numbers/exact_sum.hpp"

namespace cbs {
namespace {

std::vector<Multiword> scaled_words(std::span<const Wide> polynomial, const Wide& scale) {
  std::vector<Multiword> words;
  for (const Wide& coefficient : polynomial) words.push_back(to_words<kWideWords>(coefficient * scale));
  return words;
}

void fill_words(const Words& words, const Multiword& value, size_t count) {
  for (size_t word = 0; word < words.count; ++word) std::fill_n(words.at[word], count, value[word]);
}

template <class Visit>
void for_each_strip(std::span<const Multiword> polynomial, const Residues& residues, size_t words, Visit visit) {
  Strip strip;  // NOLINT(*-member-init): written before it is read
  const Words w = strip.words(words);
  for (size_t row = 0; row < residues.units.size(); row += Strip::kLength) {
    const size_t count = std::min(Strip::kLength, residues.units.size() - row);
    evaluate_polynomial(polynomial, residues.part(row, count), w);
    visit(row, w, count);
  }
}

}  // namespace

MeritState::MeritState(const PAlphaSettings& settings, const LatticeBlocks& lattice, bool wide)
    : settings_(settings),
      lattice_(lattice),
      blocks_(lattice.up_to(settings.modulus())),
      words_(wide ? kWideWords : kNarrowWords),
      first_q_(to_words<kWideWords>(settings.orders.empty() ? 1 : settings.orders.front())),
      largest_q_(blocks_.size(), first_q()),
      q_(filled(first_q_)) {
  for (const Block& block : blocks_) {
    polynomials_.push_back(kernel_polynomial(settings.alpha, block.divisor));
    polynomial_words_.push_back(scaled_words(polynomials_.back(), 1));
  }
  // e_l is held times Gamma_l, or the last one that is not zero, since l! overflows doubles and their product does not.
  scales_.emplace_back(1);
  for (const long double weight : settings.orders) scales_.push_back(weight > 0 ? Wide(weight) : scales_.back());
}

Words MeritState::view(const Array& array) const {
  Words words{words_, {}};
  for (size_t word = 0; word < words_; ++word) words.at[word] = array[word].data();
  return words;
}

MeritState::Array MeritState::filled(const Multiword& value) const {
  Array array;
  while (array.size() < words_) array.emplace_back(entries());
  for (const Block& block : blocks_) {
    lattice_.for_each_column(
        block, [&](size_t column, size_t) { fill_words(view(array).from(block.place_of(column)), value, block.rows); });
  }
  return array;
}

void MeritState::narrow() {
  words_ = kNarrowWords;
  q_.resize(words_);
  for (Array& sums : symmetric_) sums.resize(words_);
}

void MeritState::update(u64 generator, const Wide& scale,
                        const std::function<void(size_t, const Words&, size_t)>& change) {
  for (const Block& block : blocks_) {
    const std::vector<Multiword> polynomial = scaled_words(polynomials_[index_of(block)], scale);
    std::vector<double> largest(block.end_column - block.first_column);
    lattice_.for_each_column(block, [&](size_t column, size_t) {
      double own = 0;
      for_each_strip(polynomial, lattice_.residues(block, column, generator).part(0, block.rows_in(column)), words_,
                     [&](size_t row, const Words& w, size_t count) {
                       const size_t place = block.place_of(column) + row;
                       change(place, w, count);
                       own = std::max(own, largest_magnitude({q_[0].data() + place, count}));
                     });
      largest[column - block.first_column] = own;
    });
    largest_q_[index_of(block)] = largest_magnitude(largest);
  }
  lattice_.team_of(blocks_.back()).peers->keep_largest(largest_q_);
}

void MeritState::absorb(u64 generator) {
  const Wide gamma = settings_.product[absorbed_++];
  if (!settings_.orders.empty()) return absorb_by_order(generator, gamma);
  update(generator, gamma, [all = view(q_)](size_t place, const Words& w, size_t count) {
    const Words q = all.from(place);
    multiply_add(q, q, w, q, count);
  });
}

void MeritState::absorb_by_order(u64 generator, const Wide& gamma) {
  const std::vector<long double>& orders = settings_.orders;
  if (symmetric_.size() + 1 < orders.size()) symmetric_.push_back(filled({}));
  std::vector<Multiword> growth;
  std::vector<Multiword> weights;
  for (size_t l = 1; l <= symmetric_.size(); ++l) {
    growth.push_back(to_words<kWideWords>(gamma * scales_[l] / scales_[l - 1]));
    weights.push_back(to_words<kWideWords>(Wide(orders[l]) / scales_[l]));
  }
  Strip zeros{};
  update(generator, 1, [&](size_t place, const Words& w, size_t count) {
    Strip strip;  // NOLINT(*-member-init): written before it is read
    const Words scaled = strip.words(words_);
    const Words q = view(q_).from(place);
    fill_words(q, first_q_, count);
    for (size_t i = symmetric_.size(); i-- > 0;) {
      const Words sums = view(symmetric_[i]).from(place);
      if (i == 0) {
        scale_add(sums, growth[i], w, sums, count);
      } else {
        scale_add(scaled, growth[i], w, zeros.words(words_), count);
        multiply_add(sums, scaled, view(symmetric_[i - 1]).from(place), sums, count);
      }
      scale_add(q, weights[i], sums, q, count);
    }
  });
}

std::vector<Rational> MeritState::sums(u64 generator, bool constant_blocks_only) const {
  const Team& team = lattice_.team_of(constant_blocks_only ? blocks_.front() : blocks_.back());
  std::vector<ExactSum> by_thread(team.threads);
  std::vector<ExactSum> by_size;
  for (const Block& block : blocks_) {
    const auto add_column = [&](size_t column, size_t thread) {
      StrandSum sum(words_, block.rows);
      const Words q = q_of(block, column);
      for_each_strip(polynomial_words_[index_of(block)],
                     lattice_.residues(block, column, generator).part(0, block.rows_in(column)), words_,
                     [&](size_t row, const Words& w, size_t count) { sum.add(q.from(row), w, count); });
      sum.fold(8, [&](double word) { by_thread[thread].add(word * block.multiplicity()); });
    };
    const bool is_own = block.spread() || team.peers->rank() == 0;
    if (is_own && (block.length == 1 || !constant_blocks_only)) lattice_.for_each_column(block, add_column);
    if (block.divisor != settings_.sizes[by_size.size()]) continue;
    by_size.emplace_back();
    for (const ExactSum& sum : by_thread) by_size.back().add(sum);
  }
  ExactSum::add_across(*team.peers, by_size);
  std::vector<Rational> values(by_size.size());
  std::ranges::transform(by_size, values.begin(), &ExactSum::value);
  return values;
}

double MeritState::rough_sum(const Block& block, u64 generator) const {
  return block.multiplicity() * rough_polynomial_sum(polynomial_words_[index_of(block)],
                                                     lattice_.residues(block, 0, generator),
                                                     q_[0].data() + block.offset);
}

void MeritState::for_each_w(const Block& block, size_t column, u64 generator,
                            const std::function<void(size_t, const Words&, size_t)>& visit) const {
  for_each_strip(polynomial_words_[index_of(block)], lattice_.residues(block, column, generator), words_, visit);
}

}  // namespace cbs
