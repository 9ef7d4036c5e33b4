// Which numbers of points suit a source. An engine asks at every draw, so the answers are prepared.
#pragma once

#include "sequences/draw.hpp"

namespace cbs {

/// A warning if the source is a table that is poor past the sizes that it was searched for, and `end` is past them.
std::optional<std::string> past_search(const Source& source, size_t dimensions, u64 end);

class SizeCheck {
 public:
  /// For a request that draw() accepts. The source must outlive it.
  SizeCheck(const Source& source, const DrawOptions& how, Request request);

  /// A warning if so many points are no whole net or lattice, where the source has such.
  std::optional<std::string> imbalance(u64 count) const;
  /// A warning if a run of so many points is no whole net or lattice because of where it starts.
  std::optional<std::string> misalignment(u64 start, u64 count) const;
  /// A warning if two coordinates are alike among so many points.
  std::optional<std::string> bad_pair(u64 count) const;
  /// A warning if the points below `end` are more than the source is good for.
  std::optional<std::string> overreach(u64 end) const;

 private:
  std::optional<std::string> repetition(u64 end) const;

  const Source& source_;
  /// Of the source's own coordinates.
  Request request_;
  /// Of a net or an embedded lattice; else 0.
  u64 base_ = 0;
  bool is_lattice_ = false;
  /// Of a lattice that is not embedded; else 0.
  u64 whole_size_ = 0;
  /// Of a net that came as matrices.
  PointSet net_;
};

}  // namespace cbs
