#ifdef CBSEARCH_WITH_MPI
#include "jobs/mpi_peers.hpp"

#include <numeric>
#include <stdexcept>
#include <thread>

#include "support/machine/meter.hpp"

namespace cbs {
namespace {

/// A transfer moves only while it is being tested.
constexpr double kBusyInTransfer = 60;

int mpi_count(size_t count) {
  if (count >= Peers::kMostExchanged) throw std::length_error("a message is too long for MPI");
  return static_cast<int>(count);
}

std::vector<int> mpi_counts(const std::vector<size_t>& counts) {
  std::vector<int> narrowed(counts.size());
  std::transform(counts.begin(), counts.end(), narrowed.begin(), mpi_count);
  return narrowed;
}

}  // namespace

MpiPeers::MpiPeers() {
  int rank = 0;
  int size = 0;
  MPI_Comm_dup(MPI_COMM_WORLD, &team_);
  MPI_Comm_rank(team_, &rank);
  MPI_Comm_size(team_, &size);
  rank_ = static_cast<size_t>(rank);
  size_ = static_cast<size_t>(size);
}

void MpiPeers::await(MPI_Request& request, const std::function<void()>& meanwhile, double busy_seconds) {
  // The wait may be long, and the main thread must have its turns in it.
  const Stopwatch clock;
  for (int done = 0;;) {
    if (const auto lock = turn(); MPI_Test(&request, &done, MPI_STATUS_IGNORE) != MPI_SUCCESS || done != 0) return;
    meanwhile();
    clock.seconds() < busy_seconds ? std::this_thread::yield()
                                   : std::this_thread::sleep_for(std::chrono::microseconds(50));
  }
}

void MpiPeers::vote(const std::function<void()>& meanwhile) {
  if (ended_) return;
  int against = leaving_ ? 1 : 0;
  MPI_Request request = MPI_REQUEST_NULL;
  if (const auto lock = turn()) MPI_Iallreduce(MPI_IN_PLACE, &against, 1, MPI_INT, MPI_MAX, team_, &request);
  await(request, meanwhile);
  ended_ = against != 0;
}

template <class Call>
void MpiPeers::together(Call call) {
  const std::lock_guard voting(voting_);
  vote([] {});
  if (ended_) throw Cancelled();
  // A rank may yet fall silent, so this does not hold up the other threads either.
  MPI_Request request = MPI_REQUEST_NULL;
  if (const auto lock = turn()) call(&request);
  await(
      request, [] {}, kBusyInTransfer);
}

void MpiPeers::leave(const std::function<void()>& meanwhile) {
  leaving_ = true;
  const std::lock_guard voting(voting_);
  vote(meanwhile);
  // The others' searches may have cast their votes, before they have stopped themselves.
  MPI_Request request = MPI_REQUEST_NULL;
  if (const auto lock = turn()) MPI_Ibarrier(team_, &request);
  await(request, meanwhile);
}

void MpiPeers::add(std::span<std::int64_t> values) {
  const int count = mpi_count(values.size());
  together([&](MPI_Request* request) {
    MPI_Iallreduce(MPI_IN_PLACE, values.data(), count, MPI_INT64_T, MPI_SUM, team_, request);
  });
}

void MpiPeers::keep_largest(std::span<double> values) {
  const int count = mpi_count(values.size());
  together([&](MPI_Request* request) {
    MPI_Iallreduce(MPI_IN_PLACE, values.data(), count, MPI_DOUBLE, MPI_MAX, team_, request);
  });
}

std::vector<u64> MpiPeers::gather(std::span<const u64> own) {
  const u64 own_count = own.size();
  std::vector<size_t> counts(size_);
  together([&](MPI_Request* request) {
    MPI_Iallgather(&own_count, 1, MPI_UINT64_T, counts.data(), 1, MPI_UINT64_T, team_, request);
  });
  std::vector<size_t> ends(size_ + 1);
  std::partial_sum(counts.begin(), counts.end(), ends.begin() + 1);
  const std::vector<int> lengths = mpi_counts(counts);
  const std::vector<int> offsets = mpi_counts(ends);
  std::vector<u64> all(ends.back());
  together([&](MPI_Request* request) {
    MPI_Iallgatherv(own.data(), lengths[rank_], MPI_UINT64_T, all.data(), lengths.data(), offsets.data(), MPI_UINT64_T,
                    team_, request);
  });
  return all;
}

void MpiPeers::exchange(const Parcels& out, const Parcels& in) {
  const std::vector<int> out_counts = mpi_counts(out.counts);
  const std::vector<int> out_offsets = mpi_counts(out.offsets);
  const std::vector<int> in_counts = mpi_counts(in.counts);
  const std::vector<int> in_offsets = mpi_counts(in.offsets);
  together([&](MPI_Request* request) {
    MPI_Ialltoallv(out.data, out_counts.data(), out_offsets.data(), MPI_DOUBLE, in.data, in_counts.data(),
                   in_offsets.data(), MPI_DOUBLE, team_, request);
  });
}

}  // namespace cbs
#endif
