// The exact figures of docs/measurements/sobol-numbers.md: the variance of all pair terms, and of all triple terms, of
// one base-2 net over another's. Usage: cbsearch_sobol_figures OURS THEIRS LAST_M DIMENSIONS...
//
// `evaluate --by profile` gives the same, but takes a pass over 2^m numbers for each coordinate. Here a coordinate
// takes about 2^(m/2) steps: the first half of phi's levels are few Walsh coefficients, and the others touch few
// points. Those are added up over the coordinates, and Newton's identities give the sums over pairs and triples.

#include <bit>
#include <cmath>
#include <iostream>

#include "criteria/measures/pair_ranks.hpp"
#include "results/read/readers.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// The sums cancel to 2^-45 of their terms and less.
using Real = long double;

/// The sum over some coordinates of f(the leading zeros of a point), at every index.
class PointSums {
 public:
  PointSums(size_t m, std::vector<Real> by_zeros)
      : m_(m), f_(std::move(by_zeros)), coefficients_(size_t{1} << m), at_points_(size_t{1} << m) {}

  /// Of an upper-triangular matrix, whose column 0 is the highest bit.
  void add(const BinaryRows& rows) {
    const size_t shallow = m_ / 2;
    // Up to `shallow`, f is a sum of steps. Having l zeros or more is the mean of the Walsh functions of l rows.
    std::vector<u32> sums{0};
    for (size_t l = 0; l <= shallow; ++l) {
      for (const u32 sum : sums)
        coefficients_[sum] += (f_[l] - (l == 0 ? 0 : f_[l - 1])) / static_cast<Real>(sums.size());
      for (size_t i = 0, count = sums.size(); i < count && l < shallow; ++i) sums.push_back(sums[i] ^ rows[l]);
    }
    // The index of the point whose one digit is l, by substitution upwards.
    std::vector<u32> indices{0};
    at_points_[0] += f_[m_] - f_[shallow];
    for (size_t l = m_; l-- > shallow;) {
      u32 index = u32{1} << (m_ - 1 - l);
      for (size_t r = l; r-- > 0;) index |= static_cast<u32>(std::popcount(rows[r] & index) % 2) << (m_ - 1 - r);
      for (size_t i = 0, count = indices.size(); i < count; ++i)
        at_points_[indices.emplace_back(indices[i] ^ index)] += f_[l] - f_[shallow];
    }
  }

  std::vector<Real> values() const {
    std::vector<Real> all = coefficients_;
    transform(all);
    std::ranges::transform(all, at_points_, all.begin(), std::plus());
    return all;
  }

 private:
  static void transform(std::span<Real> x) {
    const size_t half = x.size() / 2;
    if (half == 0) return;
    transform(x.first(half));
    transform(x.last(half));
    for (size_t i = 0; i < half; ++i) std::tie(x[i], x[half + i]) = std::pair(x[i] + x[half + i], x[i] - x[half + i]);
  }

  size_t m_;
  std::vector<Real> f_;
  std::vector<Real> coefficients_;
  std::vector<Real> at_points_;
};

/// By dimension, then pairs and triples, then m.
using Figures = std::vector<std::array<std::vector<Real>, 2>>;

Figures figures_of(std::span<const BinaryRows> net, size_t last, Real decay, std::span<const u64> dimensions) {
  std::vector<Real> phi;
  std::vector<Real> squares;
  for (size_t zeros = 0; zeros <= last; ++zeros) {
    phi.push_back(zeros == last ? 1 : 1 - (2 - decay) * std::pow(decay, zeros));
    squares.push_back(phi.back() * phi.back());
  }
  PointSums first(last, phi);
  PointSums second(last, squares);
  Figures figures;
  for (size_t j = 0; const u64 d : dimensions) {
    for (; j < d; ++j) {
      first.add(net[j]);
      second.add(net[j]);
    }
    std::vector<Real> pairs = first.values();
    std::vector<Real> triples = second.values();
    for (size_t i = 0; i < pairs.size(); ++i)
      std::tie(pairs[i], triples[i]) =
          std::pair((pairs[i] * pairs[i] - triples[i]) / 2, pairs[i] * (pairs[i] * pairs[i] - 3 * triples[i]) / 6);
    // The first 2^m points have zeros in the low bits. Adding halves keeps the partial sums small.
    auto& own = figures.emplace_back();
    for (size_t m = last; m > 0; --m) {
      for (size_t order = 0; order < 2; ++order) {
        const std::vector<Real>& terms = order == 0 ? pairs : triples;
        std::vector<Real> sum(size_t{1} << m);
        for (size_t i = 0; i < sum.size(); ++i) sum[i] = terms[i << (last - m)];
        for (size_t half = sum.size() / 2; half > 0; half /= 2)
          std::transform(&sum[0], &sum[half], &sum[half], &sum[0], std::plus());
        // Every coordinate has the same sum of cubes.
        Real cubes = 1;
        for (size_t zeros = 0; zeros < m; ++zeros)
          cubes += std::ldexp(phi[zeros] * phi[zeros] * phi[zeros], static_cast<int>(m - 1 - zeros));
        own[order].resize(last + 1);
        own[order][m] = std::ldexp(sum[0] + (order == 0 ? 0 : cubes * d / 3), -static_cast<int>(m));
      }
    }
  }
  return figures;
}

void print_figures(const std::vector<std::string>& words) {
  const size_t last = parse_count(words.at(2), "LAST_M", 8, 26);
  const std::vector<u64> dimensions = parse_sizes(join(std::span(words).subspan(3), " "), 3, kMostDimensions);
  std::array<PointSet, 2> nets;
  for (size_t i = 0; i < 2; ++i) {
    const Request request{dimensions.back(), {}, 0, std::nullopt};
    const Source source = open_source(words[i]).source;
    source.require(request);
    nets[i] = source.points(request);
  }
  std::array<Figures, 4> found;  // by R, then by net
  parallel_for(4, default_threads(), [&](size_t i, size_t) {
    found[i] = figures_of(rows_of_net(nets[i % 2], last), last, i < 2 ? 0.25 : 0.5, dimensions);
  });
  std::cout << "dimensions,points,pairs_quarter,pairs_half,triples_quarter,triples_half,our_worst_t,their_worst_t\n";
  for (size_t m = 8; m <= last; ++m) {
    const std::array rows{rows_of_net(nets[0], m), rows_of_net(nets[1], m)};
    for (size_t i = 0; i < dimensions.size(); ++i) {
      std::cout << dimensions[i] << "," << (u64{1} << m);
      for (size_t kind = 0; kind < 4; ++kind)
        std::cout << "," << found[kind % 2 * 2][i][kind / 2][m] / found[kind % 2 * 2 + 1][i][kind / 2][m];
      for (const auto& own : rows) std::cout << "," << worst_pair_t_value(std::span(own).first(dimensions[i]), m);
      std::cout << "\n";
    }
  }
}

}  // namespace
}  // namespace cbs

int main(int argc, char** argv) try {
  if (argc < 5) throw std::invalid_argument("usage: cbsearch_sobol_figures OURS THEIRS LAST_M DIMENSIONS...");
  cbs::print_figures({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
