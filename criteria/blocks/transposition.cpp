#include "criteria/blocks/transposition.hpp"

#include <algorithm>
#include <array>

#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

/// So many columns are turned at once, which gives each row two whole cache lines.
constexpr size_t kTileColumns = 8;
constexpr size_t kComplexesInLine = kVectorBytes / sizeof(Transposition::Complex);

}  // namespace

struct Transposition::Buffers {
  explicit Buffers(const Transposition& own) : tile_pitch(round_up(own.rows_, kComplexesInLine) | kComplexesInLine) {
    for (size_t thread = 0; thread < own.team_.threads; ++thread)
      tiles.emplace_back(std::min(kTileColumns, own.columns_) * tile_pitch);
    if (own.team_.peers->size() == 1) return;
    by_column = LargeArray<Complex>(own.rows_ * own.slab_width_);
    by_row = LargeArray<Complex>(own.own_rows() * own.slab_width_ * own.team_.peers->size());
  }

  size_t tile_pitch;
  std::vector<LargeArray<Complex>> tiles;  // by thread
  /// The other ranks' rows of this rank's slab, and this rank's rows of their slabs.
  LargeArray<Complex> by_column;
  LargeArray<Complex> by_row;
};

Transposition::Transposition(size_t rows, size_t columns, const Team& team)
    : team_(team),
      rows_(rows),
      columns_(columns),
      first_row_(team.share_begin(rows, team.peers->rank())),
      end_row_(team.share_begin(rows, team.peers->rank() + 1)),
      // An odd number of cache lines, or all rows would compete for one set of the cache.
      pitch_(columns == 1 ? 1 : round_up(columns, kComplexesInLine) | kComplexesInLine),
      slab_width_(columns) {
  const size_t ranks = team.peers->size();
  if (ranks == 1) return;
  // Enough for long messages and for the threads of any rank, but with buffers that MPI can count.
  std::array threads{static_cast<double>(team.threads)};
  team.peers->keep_largest(threads);
  const size_t wanted = std::max(std::max<size_t>(size_t{1} << 16, 2048 * ranks) / rows,
                                 2 * kTileColumns * static_cast<size_t>(threads[0]));
  const size_t countable = Peers::kMostExchanged / 4 / (rows + ranks);
  slab_width_ = std::max<size_t>(std::min({round_up(wanted, kTileColumns), countable, ceil_div(columns, ranks)}), 1);
}

size_t Transposition::rounds() const { return ceil_div(ceil_div(columns_, team_.peers->size()), slab_width_); }

Transposition::Slab Transposition::slab_of(size_t rank, size_t round) const {
  const size_t end = team_.share_begin(columns_, rank + 1);
  const size_t begin = std::min(end, team_.share_begin(columns_, rank) + round * slab_width_);
  return {begin, std::min(slab_width_, end - begin)};
}

template <bool kToRows>
void Transposition::move_tiles(Slab slab, Complex* rows, Buffers& buffers, const Visit& visit) const {
  // Short columns are taken several tiles at a time, so that a thread's turn outlasts the taking of it.
  const size_t run = kTileColumns * ceil_div(512, rows_);
  parallel_runs(slab.width, run, team_.threads, [&](size_t run_begin, size_t run_end, size_t thread) {
    Complex* tile = buffers.tiles[thread].data();
    const size_t tile_pitch = buffers.tile_pitch;
    for (size_t first = run_begin; first < run_end; first += kTileColumns) {
      const size_t width = std::min(kTileColumns, slab.width - first);
      const auto visit_all = [&] {
        for (size_t i = 0; i < width; ++i) visit(slab.begin + first + i, thread, tile + i * tile_pitch);
      };
      const auto move_rows = [&](size_t begin, size_t end, Complex* matrix, size_t at, size_t pitch) {
        constexpr size_t kRowsAhead = 12;  // the processor does not foresee strides that are longer than a page
        for (size_t row = begin; row < end; ++row, at += pitch) {
          for (size_t i = 0; i < width && row + kRowsAhead < end; i += kComplexesInLine)
            __builtin_prefetch(matrix + at + kRowsAhead * pitch + i, kToRows ? 1 : 0);
          for (size_t i = 0; i < width; ++i) {
            Complex& in_tile = tile[i * tile_pitch + row];
            kToRows ? matrix[at + i] = in_tile : in_tile = matrix[at + i];
          }
        }
      };
      if (kToRows) visit_all();
      move_rows(0, first_row_, buffers.by_column.data(), first, slab.width);
      move_rows(first_row_, end_row_, rows, slab.begin + first, pitch_);
      move_rows(end_row_, rows_, buffers.by_column.data(), end_row_ * slab.width + first, slab.width);
      if (!kToRows) visit_all();
    }
  });
}

template <bool kToRows>
void Transposition::trade(size_t round, Complex* rows, Buffers& buffers) const {
  Peers& peers = *team_.peers;
  if (peers.size() == 1) return;
  Peers::Parcels by_column{reinterpret_cast<double*>(buffers.by_column.data()), {}, {}};
  Peers::Parcels by_row{reinterpret_cast<double*>(buffers.by_row.data()), {}, {}};
  const size_t own_width = slab_of(peers.rank(), round).width;
  for (size_t rank = 0; rank < peers.size(); ++rank) {
    const size_t doubles = rank == peers.rank() ? 0 : 2;
    const size_t first = team_.share_begin(rows_, rank);
    by_column.offsets.push_back(2 * first * own_width);
    by_column.counts.push_back(doubles * (team_.share_begin(rows_, rank + 1) - first) * own_width);
    by_row.offsets.push_back(2 * rank * own_rows() * slab_width_);
    by_row.counts.push_back(doubles * own_rows() * slab_of(rank, round).width);
  }

  if (kToRows) peers.exchange(by_column, by_row);
  parallel_for(peers.size(), team_.threads, [&](size_t rank, size_t) {
    const Slab slab = slab_of(rank, round);
    for (size_t row = 0; row < own_rows() && rank != peers.rank(); ++row) {
      Complex* parcel = buffers.by_row.data() + by_row.offsets[rank] / 2 + row * slab.width;
      Complex* place = rows + row * pitch_ + slab.begin;
      kToRows ? std::copy_n(parcel, slab.width, place) : std::copy_n(place, slab.width, parcel);
    }
  });
  if (!kToRows) peers.exchange(by_row, by_column);
}

void Transposition::columns_to_rows(const Visit& write, Complex* rows) const {
  Buffers buffers(*this);
  for (size_t round = 0; round < rounds(); ++round) {
    move_tiles<true>(slab_of(team_.peers->rank(), round), rows, buffers, write);
    trade<true>(round, rows, buffers);
  }
}

void Transposition::rows_to_columns(Complex* rows, const Visit& read) const {
  Buffers buffers(*this);
  for (size_t round = 0; round < rounds(); ++round) {
    trade<false>(round, rows, buffers);
    move_tiles<false>(slab_of(team_.peers->rank(), round), rows, buffers, read);
  }
}

}  // namespace cbs
