#include "criteria/p_alpha/merit_state.hpp"

#include <boost/math/constants/constants.hpp>

#include "criteria/p_alpha/precise_arrays.hpp"

namespace cbs {
namespace {

/// w(r/d) as a cubic in r (d - r). With y = x (1 - x): B_2 = 1/6 - y, B_4 = y^2 - 1/30, B_6 = 1/42 - y^2/2 - y^3.
Cubic<Wide> kernel_cubic(size_t alpha, u64 divisor) {
  const Wide pi_squared = pow(boost::math::constants::pi<Wide>(), 2);
  Cubic<Wide> cubic{Wide(1) / 3, -2, 0, 0};
  if (alpha == 4) cubic = {Wide(1) / 45, 0, Wide(-2) / 3, 0};
  if (alpha == 6) cubic = {Wide(2) / 945, 0, Wide(-2) / 45, Wide(-4) / 45};
  Wide scale = pow(pi_squared, static_cast<int>(alpha / 2));
  for (Wide& coefficient : cubic) {
    coefficient *= scale;
    scale /= divisor * divisor;
  }
  return cubic;
}

template <class Array>
class StateIn final : public MeritState {
 public:
  StateIn(const PAlphaSettings& settings, const LatticeBlocks& blocks)
      : settings_(settings),
        blocks_(blocks),
        w_(blocks.entries(), 0),
        q_(blocks.entries(), settings.orders.empty() ? Wide(1) : Wide(settings.orders.front())) {
    for (const Block& block : blocks.all()) {
      cubics_.push_back(kernel_cubic(settings.alpha, block.divisor));
      rough_cubics_.emplace_back();
      std::ranges::transform(cubics_.back(), rough_cubics_.back().begin(),
                             [](const Wide& c) { return c.convert_to<double>(); });
      w_.set_to_cubic(block.offset, cubics_.back(), blocks.units(block), 1, block.divisor);
    }
    // e_l is held times Gamma_l (or the last one that is not zero), since l! overflows doubles and their product does
    // not.
    scales_.emplace_back(1);
    for (const long double weight : settings.orders) scales_.push_back(weight > 0 ? Wide(weight) : scales_.back());
    if (!settings.orders.empty()) symmetric_.emplace_back(blocks.entries(), 1);
    refresh();
  }

  bool wide() const override { return std::is_same_v<Array, WideArray>; }

  std::unique_ptr<MeritState> narrowed() const override {
    auto narrow = std::make_unique<StateIn<PairArray>>(settings_, blocks_);
    narrow->absorbed_ = absorbed_;
    narrow->q_ = PairArray(q_.expansion());
    narrow->symmetric_.clear();
    for (const Array& sums : symmetric_) narrow->symmetric_.emplace_back(sums.expansion());
    return narrow;
  }

  void absorb(u64 generator) override {
    const Wide gamma = settings_.product[absorbed_++];
    const std::vector<long double>& orders = settings_.orders;
    if (symmetric_.size() < orders.size()) symmetric_.emplace_back(blocks_.entries(), 0);
    for (const Block& block : blocks_.all()) {
      for_each_run(block, generator, [&](size_t at, const Array& w, size_t w_at, size_t count) {
        if (orders.empty()) return q_.multiply_add(at, gamma, q_, w, w_at, count);
        for (size_t l = symmetric_.size() - 1; l > 0; --l) {
          symmetric_[l].multiply_add(at, gamma * scales_[l] / scales_[l - 1], symmetric_[l - 1], w, w_at, count);
        }
      });
    }
    if (!orders.empty()) {
      q_ = Array(blocks_.entries(), 0);
      for (size_t l = 0; l < symmetric_.size(); ++l) q_.scale_add(Wide(orders[l]) / scales_[l], symmetric_[l]);
    }
    refresh();
  }

  Rational sum(const Block& block, u64 generator) const override {
    Wide total = 0;
    for_each_run(block, generator,
                 [&](size_t at, const Array& w, size_t w_at, size_t count) { total += q_.dot(at, w, w_at, count); });
    return to_rational(total * block.multiplicity());
  }

  double rough_sum(const Block& block, u64 generator) const override {
    return block.multiplicity() * rough_cubic_sum(rough_cubics_[index_of(block)], blocks_.units(block), generator,
                                                  block.divisor, rounded_q().data() + block.offset);
  }

  std::span<const double> rounded_q() const override { return q_.rounded(); }
  std::span<const double> rounded_w() const override { return w_.rounded(); }
  Expansion expanded_q() const override { return q_.expansion(); }
  Expansion expanded_w() const override { return w_.expansion(); }

 private:
  template <class>
  friend class StateIn;

  size_t index_of(const Block& block) const { return static_cast<size_t>(&block - blocks_.all().data()); }

  void refresh() {
    q_.refresh();
    if (absorbed_ == 0) w_.refresh();
  }

  /// Lines up the block's entries with their w({k z / n}), as runs of consecutive elements.
  template <class Visit>
  void for_each_run(const Block& block, u64 generator, Visit visit) const {
    if (const auto rotation = blocks_.rotation(generator)) {
      const size_t turn = *rotation % block.length;
      visit(block.offset, w_, block.offset + turn, block.length - turn);
      visit(block.offset + block.length - turn, w_, block.offset, turn);
      return;
    }
    Array w(block.length, 0);
    w.set_to_cubic(0, cubics_[index_of(block)], blocks_.units(block), generator, block.divisor);
    visit(block.offset, w, 0, block.length);
  }

  const PAlphaSettings& settings_;
  const LatticeBlocks& blocks_;
  std::vector<Cubic<Wide>> cubics_;  // by block
  std::vector<Cubic<double>> rough_cubics_;
  Array w_;
  Array q_;
  std::vector<Array> symmetric_;
  std::vector<Wide> scales_;
  size_t absorbed_ = 0;
};

}  // namespace

std::unique_ptr<MeritState> MeritState::make(const PAlphaSettings& settings, const LatticeBlocks& blocks, bool wide) {
  if (wide) return std::make_unique<StateIn<WideArray>>(settings, blocks);
  return std::make_unique<StateIn<PairArray>>(settings, blocks);
}

}  // namespace cbs
