// A libFuzzer target for all the readers; tests/README.md says how to build it.

#include "results/measured_set.hpp"
#include "results/read/base_net.hpp"
#include "results/read/readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    const cbs::Loaded loaded = cbs::read_source("input", {data, size});
    const cbs::Draw drawn =
        cbs::draw_points(loaded.source, {{"dimensions", "1"}, {"points", "2"}}, cbs::ignore_warning);
    for (const double x : cbs::point_rows(drawn.points, drawn.first, drawn.count)) {
      if (!(x >= 0 && x < 1)) std::abort();
    }
    if (loaded.table) const cbs::Plan plan(loaded.table->settings, cbs::open_net);
  } catch (const cbs::InputError&) {
    return 0;  // a refusal is right for most inputs; any other exception is a fault
  }
  return 0;
}
