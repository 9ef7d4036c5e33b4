// The processes and threads that divide one computation's arrays among them.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

/// Thrown in a search's threads once it is cancelled.
struct Cancelled {};

/// Every process makes the same calls in the same order, from one thread at a time. A call throws Cancelled if another
/// process has given up. This base class is a process on its own.
class Peers {
 public:
  /// For each process, a part of one array.
  struct Parcels {
    double* data;
    std::vector<size_t> offsets;
    std::vector<size_t> counts;
  };
  /// Offsets and counts stay below this, since MPI takes them as ints.
  static constexpr size_t kMostExchanged = size_t{1} << 31;

  virtual ~Peers() = default;

  virtual size_t rank() const { return 0; }
  virtual size_t size() const { return 1; }
  /// These two work in place, element by element.
  virtual void add(std::span<std::int64_t> /*values*/) {}
  virtual void keep_largest(std::span<double> /*values*/) {}
  /// The values of all, in the order of their ranks.
  virtual std::vector<u64> gather(std::span<const u64> own) { return {own.begin(), own.end()}; }
  /// A process's parcel to itself must be empty.
  virtual void exchange(const Parcels& /*out*/, const Parcels& /*in*/) {}
};

struct Team {
  size_t threads = 1;
  std::shared_ptr<Peers> peers = std::make_shared<Peers>();

  /// Where a rank's even share of so many things begins.
  size_t share_begin(size_t count, size_t rank) const {
    return static_cast<size_t>(u128{count} * rank / peers->size());
  }
};

}  // namespace cbs
