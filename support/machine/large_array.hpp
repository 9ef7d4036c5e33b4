// An array that is not filled when it is made, so that each thread is the first to touch its own part.
#pragma once

#include <sys/mman.h>

#include <cstdlib>
#include <memory>
#include <new>

#include "support/machine/aligned.hpp"

namespace cbs {

/// For plain numbers. Like a span, it is const without its elements being so.
template <class T>
class LargeArray {
 public:
  LargeArray() = default;
  explicit LargeArray(size_t size) {
    constexpr size_t kHugePage = size_t{2} << 20;
    const size_t bytes = size * sizeof(T);
    const size_t alignment = bytes >= 2 * kHugePage ? kHugePage : kVectorBytes;
    data_.reset(static_cast<T*>(std::aligned_alloc(alignment, round_up(bytes + 1, alignment))));
    if (!data_) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    // With small pages, a transposition would miss the address cache at every step.
    if (alignment == kHugePage) madvise(data_.get(), bytes, MADV_HUGEPAGE);
#endif
  }

  T* data() const { return data_.get(); }

 private:
  struct Free {
    void operator()(T* data) const { std::free(data); }
  };
  std::unique_ptr<T, Free> data_;
};

}  // namespace cbs
