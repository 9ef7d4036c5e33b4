#include "jobs/cluster.hpp"

#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <list>
#include <vector>

#include "jobs/launcher.hpp"
#include "support/machine/memory.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"

#ifdef CBSEARCH_WITH_MPI
#include <cstdio>
#include <future>
#include <thread>

#include "jobs/mpi_peers.hpp"
#endif

namespace cbs {

#ifdef CBSEARCH_WITH_MPI

struct Cluster::Sends {
  struct Send {
    std::string text;
    MPI_Request request;
  };
  std::list<Send> pending;
  std::shared_ptr<MpiPeers> peers = std::make_shared<MpiPeers>();
};

namespace {

/// A core counts for one over the number of this node's ranks that may run on it. Their memory is shared out too.
size_t share_node() {
  cpu_set_t mask;
  CPU_ZERO(&mask);
  sched_getaffinity(0, sizeof mask, &mask);
  std::vector<int> users(CPU_SETSIZE);
  for (size_t core = 0; core < users.size(); ++core) users[core] = CPU_ISSET(core, &mask) ? 1 : 0;
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Allreduce(MPI_IN_PLACE, users.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, node);
  int ranks = 1;
  MPI_Comm_size(node, &ranks);
  share_memory_among(ranks);
  MPI_Comm_free(&node);
  double share = 1e-6;
  for (size_t core = 0; core < users.size(); ++core) share += CPU_ISSET(core, &mask) ? 1.0 / users[core] : 0;
  return std::max<size_t>(static_cast<size_t>(share), 1);
}

/// MPI waits for every task, without a word, however long.
void start_mpi() {
  std::promise<void> started;
  const std::jthread reminder([done = started.get_future()] {
    if (done.wait_for(std::chrono::seconds(5)) == std::future_status::ready) return;
    std::fputs(
        "cbsearch: waiting for the launcher's other tasks to start this search too; to run it in one task alone, set "
        "CBSEARCH_MPI=off\n",
        stderr);
  });
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  started.set_value();
  if (provided >= MPI_THREAD_SERIALIZED) return;
  std::fputs("cbsearch: warning: this MPI was built without threads, which a large p-alpha search needs\n", stderr);
}

}  // namespace

Cluster::Cluster(bool join) : threads_(default_threads()) {
  const std::optional<Launch> launch = join ? find_launch() : std::nullopt;
  if (!launch) return;
  claim_launch();
  int rank = 0;
  int size = 0;
  start_mpi();
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size == 1) {
    MPI_Finalize();
    if (!launch->tasks && launch->is_first) return;
    refuse(
        "several tasks were started, but MPI does not connect them; try srun --mpi=pmix or mpirun, or set "
        "CBSEARCH_MPI=off to run each alone");
  }
  rank_ = static_cast<size_t>(rank);
  size_ = static_cast<size_t>(size);
  sends_ = std::make_unique<Sends>();
  peers_ = sends_->peers;
  const size_t share = share_node();
  if (std::getenv("OMP_NUM_THREADS") == nullptr) threads_ = share;
}

Cluster::~Cluster() {
  if (!sends_) return;
  // Mail may still be on its way between ranks that have stopped. A long message leaves only once it is received.
  for (receive(); !sends_->pending.empty();) receive();
  sends_->peers->leave([&] { receive(); });
  MPI_Finalize();
}

std::optional<size_t> Cluster::first_to_differ(const std::string& text) const {
  if (!sends_) return std::nullopt;
  const u64 own = std::hash<std::string>()(text);
  u64 first = own;
  MPI_Bcast(&first, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
  u64 rank = text.empty() || own == first ? size_ : rank_;
  MPI_Allreduce(MPI_IN_PLACE, &rank, 1, MPI_UINT64_T, MPI_MIN, MPI_COMM_WORLD);
  return rank < size_ ? std::optional(rank) : std::nullopt;
}

void Cluster::send(size_t to, std::string text) {
  const auto turn = sends_->peers->turn();
  ++messages_;
  Sends::Send& send = sends_->pending.emplace_back(Sends::Send{std::move(text), MPI_REQUEST_NULL});
  MPI_Isend(send.text.data(), static_cast<int>(send.text.size()), MPI_CHAR, static_cast<int>(to), 0, MPI_COMM_WORLD,
            &send.request);
}

std::optional<Cluster::Message> Cluster::receive() {
  if (!sends_) return std::nullopt;
  const auto turn = sends_->peers->turn();
  sends_->pending.remove_if([](Sends::Send& send) {
    int done = 0;
    MPI_Test(&send.request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  });
  int waiting = 0;
  MPI_Status status;
  // Open MPI's probe looks first and makes progress after, so a message that has just come takes two.
  for (int attempt = 0; attempt < 2 && waiting == 0; ++attempt)
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &waiting, &status);
  if (waiting == 0) return std::nullopt;
  ++messages_;
  int length = 0;
  MPI_Get_count(&status, MPI_CHAR, &length);
  Message message{static_cast<size_t>(status.MPI_SOURCE), std::string(static_cast<size_t>(length), ' ')};
  MPI_Recv(message.text.data(), length, MPI_CHAR, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return message;
}

#else

struct Cluster::Sends {};

Cluster::Cluster(bool join) : threads_(default_threads()) {
  const std::optional<Launch> launch = join ? find_launch() : std::nullopt;
  if (launch && (launch->tasks || !launch->is_first))
    refuse(
        "this cbsearch was built without MPI; start one task, set CBSEARCH_MPI=off to run each alone, or build with "
        "-DCBSEARCH_MPI=ON");
}
Cluster::~Cluster() = default;
std::optional<size_t> Cluster::first_to_differ(const std::string& /*text*/) const { return std::nullopt; }
void Cluster::send(size_t /*to*/, std::string /*text*/) { throw std::logic_error("there is no other rank"); }
std::optional<Cluster::Message> Cluster::receive() { return std::nullopt; }

#endif

}  // namespace cbs
