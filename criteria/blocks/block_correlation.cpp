#include "criteria/blocks/block_correlation.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>

#include "support/machine/parallel.hpp"
#include "support/numbers/exact_sum.hpp"

namespace cbs {
namespace {

using Complex = BlockCorrelation::Complex;

/// exp(2 pi i k / n). The angle is brought near zero in integers, since its own rounding grows with it.
Complex root_of_unity(u64 k, u64 n) {
  const u64 quarters = (4 * k + n / 2) / n;
  const double rest = static_cast<double>(4 * k) - static_cast<double>(quarters * n);
  Complex root = std::polar(1.0, std::numbers::pi / 2 * (rest / static_cast<double>(n)));
  for (u64 turn = 0; turn < quarters % 4; ++turn) root = {-root.imag(), root.real()};
  return root;
}

double sum_of_squares(std::span<const double> values) {
  std::array<double, 8> sums{};
  size_t i = 0;
  for (; i + sums.size() <= values.size(); i += sums.size()) {
    for (size_t lane = 0; lane < sums.size(); ++lane) sums[lane] += values[i + lane] * values[i + lane];
  }
  for (; i < values.size(); ++i) sums[0] += values[i] * values[i];
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

template <class T>
std::vector<LargeArray<T>> one_for_each_thread(const Team& team, size_t size) {
  std::vector<LargeArray<T>> arrays;
  while (arrays.size() < team.threads) arrays.emplace_back(size);
  return arrays;
}

}  // namespace

/// One thread's work on a row.
class BlockCorrelation::Row {
 public:
  explicit Row(const BlockCorrelation& owner)
      : owner_(owner),
        length_(owner.block_.columns),
        fine_(size_t{1} << (floor_log(2, length_) / 2)),
        twiddles_(length_),
        signal_(length_),
        spectrum_(length_) {}

  /// Valid until the next call.
  Complex* forward(size_t row, const Complex* entries) {
    if (length_ == 1) return &(*spectrum_.data() = *entries);
    find_twiddles(row);
    for (size_t c = 0; c < length_; ++c) signal_.data()[c] = plain_product(entries[c], conj(twiddles_.data()[c]));
    fftw_execute_dft(owner_.row_forward_.get(), for_fftw(signal_.data()), for_fftw(spectrum_.data()));
    return spectrum_.data();
  }

  /// Of what forward returned, as it is now.
  void backward(Complex* entries) {
    if (length_ == 1) return void(*entries = *spectrum_.data());
    fftw_execute_dft(owner_.row_backward_.get(), for_fftw(spectrum_.data()), for_fftw(signal_.data()));
    for (size_t c = 0; c < length_; ++c) entries[c] = plain_product(signal_.data()[c], twiddles_.data()[c]);
  }

 private:
  void find_twiddles(size_t row) {
    const u64 n = length_ * owner_.block_.padded_rows;
    for (size_t c = 0; c < fine_.size(); ++c) fine_[c] = root_of_unity(row * c, n);
    for (size_t begin = 0; begin < length_; begin += fine_.size()) {
      const Complex coarse = root_of_unity(row * begin, n);
      const size_t count = std::min(fine_.size(), length_ - begin);
      for (size_t c = 0; c < count; ++c) twiddles_.data()[begin + c] = plain_product(coarse, fine_[c]);
    }
  }

  const BlockCorrelation& owner_;
  size_t length_;
  std::vector<Complex> fine_;
  Spectrum twiddles_;
  Spectrum signal_;
  Spectrum spectrum_;
};

BlockCorrelation::BlockCorrelation(const Block& block, const Team& team)
    : block_(block), team_(team), transposition_(block.padded_rows / 2 + 1, block.columns, team) {
  const size_t longest = std::max(block.padded_rows, block.columns);
  const Spectrum in(longest);
  const Spectrum out(longest);
  auto* reals = reinterpret_cast<double*>(in.data());
  const auto rows = static_cast<int>(block.padded_rows);
  const auto columns = static_cast<int>(block.columns);
  column_forward_ = make_plan([&] { return fftw_plan_dft_r2c_1d(rows, reals, for_fftw(out.data()), kPlanFlags); });
  column_backward_ = make_plan([&] { return fftw_plan_dft_c2r_1d(rows, for_fftw(out.data()), reals, kPlanFlags); });
  const auto row_plan = [&](int sign) {
    return make_plan(
        [&] { return fftw_plan_dft_1d(columns, for_fftw(in.data()), for_fftw(out.data()), sign, kPlanFlags); });
  };
  row_forward_ = row_plan(FFTW_FORWARD);
  row_backward_ = row_plan(FFTW_BACKWARD);
}

double BlockCorrelation::transform_columns(const Fill& fill, size_t laps, const Spectrum& out) const {
  const auto signals = one_for_each_thread<double>(team_, block_.padded_rows);
  std::vector<ExactSum> squares(team_.threads);
  const auto write = [&](size_t column, size_t thread, Complex* entries) {
    const std::span signal(signals[thread].data(), block_.padded_rows);
    const size_t rows = laps == 1 ? block_.rows_in(column) : block_.rows;
    for (size_t lap = 0; lap < laps; ++lap) fill(column, lap, signal.subspan(lap * rows, rows));
    std::ranges::fill(signal.subspan(laps * rows), 0);
    squares[thread].add(sum_of_squares(signal.first(laps * rows)));
    fftw_execute_dft_r2c(column_forward_.get(), signal.data(), for_fftw(entries));
  };
  transposition_.columns_to_rows(write, out.data());
  for (size_t thread = 1; thread < squares.size(); ++thread) squares[0].add(squares[thread]);
  ExactSum::add_across(*team_.peers, std::span(squares).first(1));
  return std::sqrt(to_double(squares[0].value()));
}

template <class Visit>
void BlockCorrelation::for_each_row(Visit visit) const {
  std::vector<Row> workers;
  while (workers.size() < team_.threads) workers.emplace_back(*this);
  parallel_runs(transposition_.own_rows(), ceil_div(1024, block_.columns), team_.threads,
                [&](size_t begin, size_t end, size_t thread) {
                  for (size_t row = begin; row < end; ++row)
                    visit(workers[thread], transposition_.first_row() + row, row * transposition_.pitch());
                });
}

double BlockCorrelation::transform_second(const Fill& b, const Spectrum& out) const {
  const double norm = transform_columns(b, block_.padded() ? 2 : 1, out);
  // FFTW leaves the division by the length to its caller.
  const auto length = static_cast<double>(block_.padded_rows * block_.columns);
  for_each_row([&](Row& worker, size_t row, size_t at) {
    const Complex* spectrum = worker.forward(row, out.data() + at);
    for (size_t c = 0; c < block_.columns; ++c) out.data()[at + c] = spectrum[c] / length;
  });
  return norm;
}

double BlockCorrelation::add_term(const Fill& a, const Spectrum& second, size_t index, size_t count,
                                  const Spectrum& work, const Spectrum& sum) const {
  const double norm = transform_columns(a, 1, work);
  const size_t columns = block_.columns;
  for_each_row([&](Row& worker, size_t row, size_t at) {
    Complex* spectrum = worker.forward(row, work.data() + at);
    for (size_t c = 0; c < columns; ++c) spectrum[c] = plain_product(conj(spectrum[c]), second.data()[at + c]);
    for (size_t c = 0; c < columns && index > 0; ++c) spectrum[c] += sum.data()[at + c];
    if (index + 1 == count) return worker.backward(sum.data() + at);
    std::copy_n(spectrum, columns, sum.data() + at);
  });
  return norm;
}

void BlockCorrelation::deliver(const Spectrum& sum, const Drain& drain) const {
  const auto signals = one_for_each_thread<double>(team_, block_.padded_rows);
  transposition_.rows_to_columns(sum.data(), [&](size_t column, size_t thread, Complex* entries) {
    fftw_execute_dft_c2r(column_backward_.get(), for_fftw(entries), signals[thread].data());
    drain(column, {signals[thread].data(), block_.rows_in(column)});
  });
}

}  // namespace cbs
