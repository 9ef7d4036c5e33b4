#include "criteria/p_alpha/merit_state.hpp"

#include <algorithm>

#include "criteria/profiles/kernel_polynomial.hpp"
#include "support/numbers/exact_sum.hpp"

namespace cbs {

MeritState::MeritState(const PAlphaSettings& settings, const Blocks& lattice, bool wide)
    : settings_(settings),
      lattice_(lattice),
      blocks_(lattice.up_to(settings.modulus())),
      words_(wide ? kWideWords : kNarrowWords),
      recursion_(settings.is_product() ? std::nullopt : std::make_optional<WeightRecursion>(settings, lattice, words_)),
      largest_q_(blocks_.size(), first_q()),
      q_(lattice, blocks_, words_, recursion_ ? recursion_->constant() : Multiword{1}) {
  for (const Block& block : blocks_) kernel_.push_back(lattice.kernel_terms(settings, block));
  terms_ = terms_times(1);
}

MeritState::Terms MeritState::terms_times(const Wide& scale) const {
  Terms terms;
  for (const std::vector<Wide>& own : kernel_) terms.push_back(scaled_words(own, scale));
  return terms;
}

void MeritState::narrow() {
  words_ = kNarrowWords;
  q_.narrow();
  if (recursion_) recursion_->narrow();
}

void MeritState::update(const std::function<void(const StripPlace&, size_t)>& change) {
  for (const Block& block : blocks_) {
    std::vector<double> largest(block.end_column - block.first_column);
    lattice_.for_each_column(block, [&](size_t column, size_t thread) {
      double own = 0;
      for_each_strip(block, column, block.rows_in(column), [&](const StripPlace& at) {
        change(at, thread);
        own = std::max(own, largest_magnitude({q_.from(at.place()).at[0], at.count}));
      });
      largest[column - block.first_column] = own;
    });
    largest_q_[lattice_.index_of(block)] = largest_magnitude(largest);
  }
  lattice_.team_of(blocks_.back()).peers->keep_largest(largest_q_);
}

void MeritState::find_factor(size_t j, const Terms& terms, const StripPlace& at, const Words& out) const {
  const std::span<const u64> components =
      std::span(generators_).subspan(j * settings_.interlacing(), settings_.interlacing());
  const std::span<const Multiword> own = terms[lattice_.index_of(at.block)];
  lattice_.evaluate(own, at, components.front(), out);
  if (components.size() == 1) return;
  Strip strip;  // NOLINT(*-member-init): written before it is read
  const Words w = strip.words(words_);
  for (const u64 generator : components.subspan(1)) {
    lattice_.evaluate(own, at, generator, w);
    multiply_add(out, out, w, out, at.count);
    scale_add(out, {1}, w, out, at.count);
  }
  fill_words(w, {}, at.count);
  scale_add(out, {settings_.digital.value().coordinate_weight}, out, w, at.count);
}

void MeritState::absorb(u64 generator) {
  generators_.push_back(generator);
  const double component_weight = settings_.digital ? settings_.digital->component_weight : 1;
  const Terms terms = terms_times(recursion_ ? component_weight : settings_.product[generators_.size() - 1]);
  if (!recursion_ || generators_.size() % settings_.interlacing() != 0) {
    return update([&](const StripPlace& at, size_t /*thread*/) {
      Strip w;  // NOLINT(*-member-init): written before it is read
      lattice_.evaluate(terms[lattice_.index_of(at.block)], at, generator, w.words(words_));
      const Words q = q_.from(at.place());
      multiply_add(q, q, w.words(words_), q, at.count);
    });
  }
  const std::vector<size_t>& needed = recursion_->open_next();
  std::vector<std::vector<Strip>> factors(lattice_.team_of(blocks_.back()).threads, std::vector<Strip>(needed.size()));
  update([&](const StripPlace& at, size_t thread) {
    for (size_t i = 0; i < needed.size(); ++i) find_factor(needed[i], terms, at, factors[thread][i].words(words_));
    recursion_->take_in(at, factors[thread], q_.from(at.place()));
  });
}

std::vector<Rational> MeritState::sums(u64 generator, bool constant_blocks_only) const {
  const Team& team = lattice_.team_of(constant_blocks_only ? blocks_.front() : blocks_.back());
  std::vector<ExactSum> by_thread(team.threads);
  std::vector<ExactSum> by_size;
  for (const Block& block : blocks_) {
    const auto add_column = [&](size_t column, size_t thread) {
      StrandSum sum(words_, block.rows);
      Strip w;  // NOLINT(*-member-init): written before it is read
      for_each_strip(block, column, block.rows_in(column), [&](const StripPlace& at) {
        lattice_.evaluate(terms_[lattice_.index_of(block)], at, generator, w.words(words_));
        sum.add(q_.from(at.place()), w.words(words_), at.count);
      });
      sum.fold(8, [&](double word) { by_thread[thread].add(word * block.multiplicity); });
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
  return block.multiplicity *
         lattice_.rough_sum(terms_[lattice_.index_of(block)], block, generator, q_of(block, 0).at[0]);
}

void MeritState::for_each_w(const Block& block, size_t column, u64 generator,
                            const std::function<void(size_t, const Words&, size_t)>& visit) const {
  Strip w;  // NOLINT(*-member-init): written before it is read
  for_each_strip(block, column, block.rows, [&](const StripPlace& at) {
    lattice_.evaluate(terms_[lattice_.index_of(block)], at, generator, w.words(words_));
    visit(at.row, w.words(words_), at.count);
  });
}

}  // namespace cbs
