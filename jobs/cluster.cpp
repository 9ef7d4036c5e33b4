#include "jobs/cluster.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <list>
#include <thread>
#include <vector>

#include "jobs/launcher.hpp"
#include "support/machine/memory.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"

#ifdef CBSEARCH_WITH_MPI
#include <future>

#include "jobs/pulse.hpp"
#endif

namespace cbs {

#ifdef CBSEARCH_WITH_MPI

struct Cluster::Link {
  struct Letter {
    size_t rank;
    std::string text;
    MPI_Request request = MPI_REQUEST_NULL;

    bool is_through() {
      int done = 0;
      MPI_Test(&request, &done, MPI_STATUS_IGNORE);
      return done != 0;
    }
  };
  std::list<Letter> outgoing;
  /// A long one takes several steps of its sender, which may fall silent between them.
  std::list<Letter> incoming;
  std::shared_ptr<MpiPeers> peers = std::make_shared<MpiPeers>();
  std::optional<Pulse> pulse;
};

namespace {

/// A core counts for one over the number of this node's ranks that may run on it. Their memory is shared out too.
size_t share_node() {
  const std::vector<int> cores = usable_cores();
  std::vector<int> users(CPU_SETSIZE);
  for (const int core : cores) users[core % CPU_SETSIZE] = 1;
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Allreduce(MPI_IN_PLACE, users.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, node);
  int ranks = 1;
  MPI_Comm_size(node, &ranks);
  share_memory_among(ranks);
  MPI_Comm_free(&node);
  double share = 1e-6;
  for (const int core : cores) share += 1.0 / users[core % CPU_SETSIZE];
  return std::max<size_t>(static_cast<size_t>(share), 1);
}

std::vector<std::string> host_names(size_t ranks) {
  std::array<char, MPI_MAX_PROCESSOR_NAME> own{};
  int length = 0;
  MPI_Get_processor_name(own.data(), &length);
  std::vector<char> all(ranks * own.size());
  MPI_Allgather(own.data(), MPI_MAX_PROCESSOR_NAME, MPI_CHAR, all.data(), MPI_MAX_PROCESSOR_NAME, MPI_CHAR,
                MPI_COMM_WORLD);
  std::vector<std::string> names;
  for (size_t rank = 0; rank < ranks; ++rank) names.emplace_back(all.data() + rank * own.size());
  return names;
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
  std::fputs("cbsearch: warning: this MPI was built without threads, which cbsearch needs\n", stderr);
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
  link_ = std::make_unique<Link>();
  peers_ = link_->peers;
  const size_t share = share_node();
  if (std::getenv("OMP_NUM_THREADS") == nullptr) threads_ = share;
  hosts_ = host_names(size_);
  link_->pulse.emplace(*link_->peers, kUsualRankTimeout);
}

Cluster::~Cluster() {
  if (!link_) return;
  // Mail may still be on its way between ranks that have stopped. A long message leaves only once it is received.
  const auto is_quiet = [&] {
    receive();
    return link_->pulse.value().stop_sending() && link_->outgoing.empty();
  };
  while (!is_quiet()) std::this_thread::yield();
  link_->peers->leave(is_quiet);
  link_->pulse.reset();
  MPI_Finalize();
}

std::optional<size_t> Cluster::first_to_differ(const std::string& text) const {
  if (!link_) return std::nullopt;
  const auto turn = link_->peers->turn();
  const u64 own = std::hash<std::string>()(text);
  u64 first = own;
  MPI_Bcast(&first, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
  u64 rank = text.empty() || own == first ? size_ : rank_;
  MPI_Allreduce(MPI_IN_PLACE, &rank, 1, MPI_UINT64_T, MPI_MIN, MPI_COMM_WORLD);
  return rank < size_ ? std::optional(rank) : std::nullopt;
}

void Cluster::send(size_t to, std::string text) {
  const auto turn = link_->peers->turn();
  ++messages_;
  Link::Letter& send = link_->outgoing.emplace_back(Link::Letter{to, std::move(text)});
  MPI_Isend(send.text.data(), static_cast<int>(send.text.size()), MPI_CHAR, static_cast<int>(to), 0, MPI_COMM_WORLD,
            &send.request);
}

std::optional<Cluster::Message> Cluster::receive() {
  if (!link_) return std::nullopt;
  const auto turn = link_->peers->turn();
  link_->outgoing.remove_if([](Link::Letter& letter) { return letter.is_through(); });
  int waiting = 0;
  MPI_Status status;
  // Open MPI's probe looks first and makes progress after, so a message that has just come takes two.
  for (int attempt = 0; attempt < 2 && waiting == 0; ++attempt)
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &waiting, &status);
  std::list<Link::Letter>& incoming = link_->incoming;
  if (waiting != 0) {
    int length = 0;
    MPI_Get_count(&status, MPI_CHAR, &length);
    incoming.push_back({static_cast<size_t>(status.MPI_SOURCE), std::string(static_cast<size_t>(length), ' ')});
    MPI_Irecv(incoming.back().text.data(), length, MPI_CHAR, status.MPI_SOURCE, 0, MPI_COMM_WORLD,
              &incoming.back().request);
  }
  for (auto letter = incoming.begin(); letter != incoming.end(); ++letter) {
    if (std::ranges::find(incoming, letter->rank, &Link::Letter::rank) != letter || !letter->is_through()) continue;
    ++messages_;
    Message message{letter->rank, std::move(letter->text)};
    incoming.erase(letter);
    return message;
  }
  return std::nullopt;
}

void Cluster::set_timeout(double seconds) {
  if (link_) link_->pulse.value().set_timeout(seconds);
}

double Cluster::timeout() const { return link_ ? link_->pulse.value().timeout() : kUsualRankTimeout; }

std::vector<size_t> Cluster::silent_ranks(double timeouts) const {
  return link_ ? link_->pulse.value().silent_for(timeouts) : std::vector<size_t>();
}

void Cluster::abandon(int status) const {
  std::fflush(nullptr);
  // Another rank's status is enough for the launcher, and its abort could end rank 0 before that has a checkpoint.
  if (link_ && rank_ == 0) {
    bound_launchers_wait();
    end_within(5, status);
    const auto turn = link_->peers->turn();
    MPI_Abort(MPI_COMM_WORLD, status);
  }
  std::_Exit(status);
}

#else

struct Cluster::Link {};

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
void Cluster::set_timeout(double /*seconds*/) {}
double Cluster::timeout() const { return kUsualRankTimeout; }
std::vector<size_t> Cluster::silent_ranks(double /*timeouts*/) const { return {}; }
void Cluster::abandon(int status) const { std::_Exit(status); }

#endif

std::string Cluster::name_of(size_t rank) const { return fmt::format("rank {} on {}", rank, hosts_.at(rank)); }

void Cluster::end_within(double seconds, int status) const {
  if (size_ == 1) return;
  std::fflush(nullptr);
  std::thread([seconds, status, is_first = rank_ == 0] {
    std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
    if (is_first) bound_launchers_wait();
    std::_Exit(status);
  }).detach();
}

}  // namespace cbs
