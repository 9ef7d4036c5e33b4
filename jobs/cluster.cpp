#include "jobs/cluster.hpp"

#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <list>
#include <vector>

#include "support/input_error.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

#ifdef CBSEARCH_WITH_MPI
#include <mpi.h>
#endif

namespace cbs {
namespace {

/// As Open MPI, MPICH and Slurm announce it.
u64 launched_ranks() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* value = std::getenv(name)) return to_integer(value).value_or(1);
  }
  return 1;
}

}  // namespace

#ifdef CBSEARCH_WITH_MPI

struct Cluster::Sends {
  struct Send {
    std::string text;
    MPI_Request request;
  };
  std::list<Send> pending;
};

namespace {

/// A core counts for one over the number of this node's ranks that may run on it.
size_t share_of_cores() {
  cpu_set_t mask;
  CPU_ZERO(&mask);
  sched_getaffinity(0, sizeof mask, &mask);
  std::vector<int> users(CPU_SETSIZE);
  for (size_t core = 0; core < users.size(); ++core) users[core] = CPU_ISSET(core, &mask) ? 1 : 0;
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Allreduce(MPI_IN_PLACE, users.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, node);
  MPI_Comm_free(&node);
  double share = 1e-6;
  for (size_t core = 0; core < users.size(); ++core) share += CPU_ISSET(core, &mask) ? 1.0 / users[core] : 0;
  return std::max<size_t>(static_cast<size_t>(share), 1);
}

}  // namespace

Cluster::Cluster(bool join) : threads_(default_threads()) {
  if (!join || launched_ranks() <= 1) return;
  int provided = 0;
  int rank = 0;
  int size = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size == 1) {
    MPI_Finalize();
    refuse("{} tasks were started, but MPI does not connect them; try srun --mpi=pmix, or mpirun", launched_ranks());
  }
  rank_ = static_cast<size_t>(rank);
  size_ = static_cast<size_t>(size);
  sends_ = std::make_unique<Sends>();
  const size_t share = share_of_cores();
  if (std::getenv("OMP_NUM_THREADS") == nullptr) threads_ = share;
}

Cluster::~Cluster() {
  if (!sends_) return;
  for (Sends::Send& send : sends_->pending) MPI_Wait(&send.request, MPI_STATUS_IGNORE);
  MPI_Finalize();
}

void Cluster::send(size_t to, std::string text) {
  Sends::Send& send = sends_->pending.emplace_back(Sends::Send{std::move(text), MPI_REQUEST_NULL});
  MPI_Isend(send.text.data(), static_cast<int>(send.text.size()), MPI_CHAR, static_cast<int>(to), 0, MPI_COMM_WORLD,
            &send.request);
}

std::optional<Cluster::Message> Cluster::receive() {
  if (!sends_) return std::nullopt;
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
  int length = 0;
  MPI_Get_count(&status, MPI_CHAR, &length);
  Message message{static_cast<size_t>(status.MPI_SOURCE), std::string(static_cast<size_t>(length), ' ')};
  MPI_Recv(message.text.data(), length, MPI_CHAR, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return message;
}

#else

struct Cluster::Sends {};

Cluster::Cluster(bool join) : threads_(default_threads()) {
  if (join && launched_ranks() > 1)
    refuse("this cbsearch was built without MPI; start one task, or build with -DCBSEARCH_MPI=ON");
}
Cluster::~Cluster() = default;
void Cluster::send(size_t /*to*/, std::string /*text*/) { throw std::logic_error("there is no other rank"); }
std::optional<Cluster::Message> Cluster::receive() { return std::nullopt; }

#endif

}  // namespace cbs
