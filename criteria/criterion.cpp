#include "criteria/criterion.hpp"

#include "support/machine/meter.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

/// Each thread makes a valuer, and calls it for the coordinates that fall to it.
template <class MakeValuer>
std::vector<Rational> value_each(const Criterion& criterion, size_t dimensions, size_t threads, MakeValuer make) {
  // Where each coordinate's value builds on the one before, threads side by side would only repeat each other's work.
  const size_t side_by_side = criterion.traits.total == Criterion::Total::last ? 1 : threads;
  std::vector<std::function<Rational(size_t j, size_t threads)>> valuers(side_by_side);
  std::vector<Rational> values(dimensions);
  double total = 0;
  for (size_t j = 0; j < dimensions; ++j) total += criterion.work(j, j + 1, 1);
  Meter meter("valuing coordinates", total);
  parallel_for(dimensions, side_by_side, [&](size_t j, size_t thread) {
    if (!valuers[thread]) valuers[thread] = make();
    values[j] = valuers[thread](j, threads / side_by_side);
    meter.add(criterion.work(j, j + 1, 1));
  });
  return values;
}

}  // namespace

void Criterion::require_measurable(size_t threads) const {
  const Method own = method();
  if (const auto* racing = std::get_if<const Racing*>(&own)) return (*racing)->require_feasible(threads);
  if (const auto* beaming = std::get_if<const Beaming*>(&own)) return (*beaming)->require_feasible(threads);
  std::get<const Transforming*>(own)->require_share(1);
}

std::string Criterion::stage_names(const OpenCoordinate& open) const {
  if (open.alternatives.count == 1) return "sum";
  return std::holds_alternative<const Beaming*>(method()) ? "beam" : "transform";
}

std::unique_ptr<Valuer> Criterion::valuer() const {
  const Method own = method();
  if (const auto* racing = std::get_if<const Racing*>(&own)) return (*racing)->racer();
  if (const auto* beaming = std::get_if<const Beaming*>(&own)) return (*beaming)->searcher();
  return std::get<const Transforming*>(own)->transformer({});
}

std::vector<Rational> Criterion::values(const PointSet& points, size_t threads) const {
  return value_each(*this, points.dimensions(), threads, [&] {
    return [&, own = std::shared_ptr(valuer())](size_t j, size_t helpers) { return own->value(points, j, helpers); };
  });
}

std::vector<Rational> Criterion::plain_values(const PointSet& points, size_t threads) const {
  return value_each(*this, points.dimensions(), threads, [&] {
    return [&, own = plain()](size_t j, size_t /*helpers*/) { return own(points, j, j + 1, std::nullopt); };
  });
}

Scope Criterion::cells(const Settings& asked, const Sample& sample, size_t dimensions) const {
  SettingsReader reader(asked);
  return read_scope(reader, sample, dimensions);
}

Rational Criterion::accumulate(const Rational& so_far, const Rational& next) const {
  if (traits.total == Total::sum) return so_far + next;
  return traits.total == Total::last ? next : std::max(so_far, next);
}

}  // namespace cbs
