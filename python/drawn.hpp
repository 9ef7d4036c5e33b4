// The points of one draw, as NumPy arrays.
#pragma once

#include <pybind11/numpy.h>

#include "integration/scale.hpp"
#include "python/waiting.hpp"
#include "results/measured_set.hpp"
#include "results/read/readers.hpp"
#include "sequences/size_check.hpp"
#include "support/machine/memory.hpp"

namespace cbs {

class Drawn {
 public:
  Drawn(std::shared_ptr<const Loaded> loaded, Settings settings, const Warn& warn)
      : loaded_(std::move(loaded)),
        scale_(settings),
        asked_(ask_for_points(loaded_->source, settings)),
        draw_(draw(loaded_->source, asked_.how, asked_.request)),
        check_(loaded_->source, asked_.how, asked_.request) {
    scale_.require(dimensions());
    warn_of_points(loaded_->source, settings, asked_, warn);
  }

  /// Another randomization of the same points, which is independent of this one.
  Drawn replicate(u64 number) const {
    if (!asked_.how.is_random(loaded_->source))
      refuse("replicates of points that are not randomized would all be equal; randomize them");
    Drawn other = *this;
    other.asked_.request.key = replicate_key(asked_.how.seed, number);
    other.draw_ = draw(loaded_->source, asked_.how, other.asked_.request);
    return other;
  }

  size_t dimensions() const { return draw_.points.dimensions(); }
  u64 first() const { return draw_.first; }
  u64 count() const { return draw_.count; }
  u64 size() const { return draw_.points.size; }
  const SizeCheck& check() const { return check_; }

  py::array_t<double> rows(u64 first, u64 count, size_t threads) const {
    if (first > size() || count > size() - first) refuse("there are only {} points", size());
    require_memory(8.0 * static_cast<double>(count) * static_cast<double>(dimensions()));
    py::array_t<double> rows({static_cast<size_t>(count), dimensions()});
    double* out = rows.mutable_data();
    // Ctrl-C is heard between portions. A value can take a nanosecond or a microsecond, so they grow while they are
    // quick.
    u64 portion = std::bit_ceil(ceil_div(u64{1} << 17, dimensions()));
    for (u64 done = 0; done < count;) {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      const u64 taken = std::min(portion, count - done);
      const std::span<double> part(out + done * dimensions(), taken * dimensions());
      const Stopwatch clock;
      without_gil([&] {
        fill_rows(draw_.points, first + done, part, threads);
        scale_.apply(part);
      });
      done += taken;
      if (clock.seconds() < 0.02) portion *= 8;
    }
    return rows;
  }

 private:
  std::shared_ptr<const Loaded> loaded_;
  Scale scale_;
  AskedPoints asked_;
  Draw draw_;
  SizeCheck check_;
};

}  // namespace cbs
