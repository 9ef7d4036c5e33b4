// From a source and the user's settings to points, and to the criterion that measures them.
#pragma once

#include "results/read/readers.hpp"
#include "sequences/draw.hpp"

namespace cbs {

/// The user's settings, completed by the source's own. A table lends its criterion only if no other is asked for.
Settings with_source_defaults(Settings given, const Source& source);

size_t read_dimensions(SettingsReader& settings, const Source& source);

struct AskedPoints {
  DrawOptions how;
  Request request;
};

/// The points that the settings ask for. They begin at index 0 unless `start` is given, even for a table.
AskedPoints ask_for_points(const Source& source, const Settings& given);
/// For a request that draw() has accepted.
void warn_of_points(const Source& source, const Settings& given, const AskedPoints& asked, const Warn& warn);
/// All of that.
Draw draw_points(const Source& source, const Settings& given, const Warn& warn);

/// What will be asked of a measured set.
struct Questions {
  bool criterion = true;
  /// Then the flags that choose projections apply under any criterion.
  bool projections = false;
};

/// A source's points, with the criterion to measure them by.
struct MeasuredSet {
  MeasuredSet(const Source& source, const Settings& given, const Warn& warn, Questions questions = {});

  /// The cells whose C_b values describe the set.
  Scope scope() const { return criterion->cells(asked, sample, points.dimensions()); }
  /// Its projections, of a set of any size.
  Scope projections() const;
  /// Every k, unless the user's own flags narrow the question.
  Scope whole_scope() const;
  std::string criterion_name() const { return settings.find("criterion").value_or(""); }

  Sample sample;
  PointSet points;
  std::unique_ptr<Criterion> criterion;
  /// As the criterion understood them, and as the user gave them.
  Settings settings;
  Settings asked;
  /// As in a Source.
  bool is_listed;
};

/// Says if points coincide, or if a repeated value makes C_b unbounded at unlimited depth.
void warn_of_repeats(const MeasuredSet& measured, const Source& source, const Warn& warn);

}  // namespace cbs
