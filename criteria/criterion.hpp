// A criterion measures finished point sets, and names the method by which it is searched.
#pragma once

#include <variant>

#include "criteria/methods/beaming.hpp"
#include "criteria/methods/racing.hpp"
#include "criteria/methods/transforming.hpp"
#include "criteria/scope.hpp"

namespace cbs {

/// Each lives as long as its criterion, which must also outlive whatever they make.
using Method = std::variant<const Racing*, const Transforming*, const Beaming*>;

class Criterion {
 public:
  /// How the values of the coordinates make the value of the whole set.
  enum class Total { largest, sum, last };

  enum class Values {
    /// A C_b(k), or a mean of them.
    cb,
    /// Other exact fractions, from the points in cells.
    counted,
    /// Rounded numbers, from the parameters alone.
    rounded,
  };

  struct Traits {
    Total total;
    Values values;
    /// Whether the total of the first coordinates is a lower bound on that of all.
    bool grows = true;
    bool allows_revisits = true;
    /// By how much its values may differ from the plain ones, relatively.
    double rounding = 0;
  };

  /// The value at which a candidate has lost.
  struct Enough {
    Rational value;
    bool loses_ties;

    bool reached_by(const Rational& bound) const { return loses_ties ? bound >= value : bound > value; }
  };

  /// A criterion's value by its definition, sharing no kernel with the search: coordinate j among those below `end`.
  /// It may return early with any lower bound that reaches `enough`. It serves one thread at a time.
  using PlainValue =
      std::function<Rational(const PointSet&, size_t j, size_t end, const std::optional<Enough>& enough)>;

  explicit Criterion(Traits own) : traits(own) {}
  virtual ~Criterion() = default;

  virtual Method method() const = 0;
  virtual PlainValue plain() const = 0;

  /// Refuses a set whose values would take ages or not fit in memory.
  virtual void require_measurable(size_t threads) const;
  /// Of every coordinate of a finished set: by the quickest way, and by one that shares no kernel with the search.
  virtual std::vector<Rational> values(const PointSet& points, size_t threads) const;
  virtual std::vector<Rational> plain_values(const PointSet& points, size_t threads) const;
  /// For each coordinate, by how much those two may differ, relatively.
  virtual std::vector<double> roundings(const PointSet& points, size_t /*threads*/) const {
    return std::vector(points.dimensions(), traits.rounding);
  }
  /// So that totals which are equal in truth compare as equal.
  virtual Rational rounded_total(const Rational& total) const { return total; }
  /// The cells whose C_b values describe a point set beside this criterion. `asked` are the user's own settings.
  virtual Scope cells(const Settings& asked, const Sample& sample, size_t dimensions) const;
  /// In any unit, for estimates of the time left: the work of a step with so many candidates.
  virtual double work(size_t /*j*/, size_t /*end*/, double candidates) const { return candidates; }

  /// The names of the stages that a step will go through.
  virtual std::string stage_names(const OpenCoordinate& open) const;

  /// That of its method, in this process alone.
  std::unique_ptr<Valuer> valuer() const;
  bool counts_cells() const { return traits.values != Values::rounded; }
  Rational accumulate(const Rational& so_far, const Rational& next) const;

  const Traits traits;
};

/// What every criterion is given, beside its own settings.
struct CriterionInput {
  SettingsReader& settings;
  const Sample& sample;
  size_t dimensions;
  /// The family that is to be searched; empty if a set is only measured.
  std::string_view family = {};
};

/// The criterion that the settings name. Refuses one that cannot search the family.
std::unique_ptr<Criterion> read_criterion(const CriterionInput& input, std::string_view fallback = "max");

}  // namespace cbs
