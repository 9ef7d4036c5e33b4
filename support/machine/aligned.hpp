// Arrays that vector kernels can load from.
#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

/// The widest vector that the kernels use, in bytes. Their arrays are aligned and padded to it.
inline constexpr size_t kVectorBytes = 64;

template <class T>
using Aligned = std::vector<T, boost::alignment::aligned_allocator<T, kVectorBytes>>;

/// Scratch space only grows, so that steady work allocates nothing. New elements are zero.
template <class T>
T* scratch(Aligned<T>& buffer, size_t count) {
  const size_t padded = round_up(count, kVectorBytes);
  if (buffer.size() < padded) buffer.resize(padded);
  return buffer.data();
}

}  // namespace cbs
