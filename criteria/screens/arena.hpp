// What the screens of one contest share, and what lasts from one contest to the next.
#pragma once

#include <typeindex>

#include "criteria/forecasts/digit_forecast.hpp"
#include "criteria/forecasts/lag_forecast.hpp"
#include "criteria/screens/settled_cache.hpp"
#include "criteria/screens/standings.hpp"

namespace cbs {

class Memory {
 public:
  explicit Memory(const WindowedSettings& own)
      : settings(own), counters(counters_for(own.scope, own.dimensions)), cells(own.scope) {}

  /// The one T that is kept for a size, whatever a screen wants it to be.
  template <class T>
  T& kept(size_t size_index) {
    std::shared_ptr<void>& held = kept_[{typeid(T), size_index}];
    if (!held) held = std::make_shared<T>();
    return *static_cast<T*>(held.get());
  }

  const WindowedSettings& settings;
  const std::vector<std::vector<Counter>> counters;
  CellCache cells;
  /// How many contests have opened.
  size_t step = 0;

 private:
  std::map<std::pair<std::type_index, size_t>, std::shared_ptr<void>> kept_;
};

class Culprits;

/// What screens leave for the later ones of their size.
struct Hints {
  std::unique_ptr<LagForecast> lags;
  std::unique_ptr<DigitForecast> digits;
  Culprits* culprits = nullptr;
  bool skips_shapes = false;
};

struct Arena {
  Arena(const OpenCoordinate& open, Memory& own)
      : memory(own),
        points(open.points),
        j(open.j),
        end(open.end),
        threads(open.threads),
        neighbourhood(open, own.settings.scope, own.cells, own.counters.back().size()),
        standings(standings_for(own.settings, neighbourhood.companions, own.counters)),
        hints(own.counters.size()) {}

  /// make(projection) for settled coordinates, unless the last contest has it already.
  template <class Value, class Make>
  std::vector<const Value*> of_settled(std::span<const Projection> projections, size_t size_index, Make make) {
    return memory.kept<SettledCache<Value>>(size_index)
        .get(neighbourhood.settled, projections, memory.step, threads, make);
  }

  Memory& memory;
  const PointSet& points;
  size_t j;
  size_t end;
  size_t threads;
  Neighbourhood neighbourhood;
  std::unique_ptr<Standings> standings;
  std::vector<Hints> hints;  // by size
};

}  // namespace cbs
