// A family is a kind of point set whose coordinates each have a few whole numbers, which a search chooses and a table
// lists. All that differs between families is behind this interface, and each is described in its own file.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sequences/point_set.hpp"
#include "support/text/settings.hpp"

namespace cbs {

/// One coordinate's factor or generator, followed by any further numbers that its family has.
using Coefficients = std::vector<u64>;

struct Construction;

class Family {
 public:
  struct Traits {
    std::string_view name;
    /// A table's column for the first coefficient, and the prefix of those for the others, if there can be any.
    std::string_view first_column = "factor";
    std::string_view further_columns = {};
    /// The randomization that keeps what a search has gained.
    std::string_view randomization = "digital-shift";
    /// More points keep the earlier ones, whatever the construction.
    bool is_sequence = true;
    /// Each digit of a point is a permutation of one digit of its index.
    bool permutes_digits = false;
    /// Its coefficients still matter after a linear or nested scramble.
    bool survives_scrambling = false;
    /// Larger sizes depend on coefficients that a search never saw, and which are poor unless chosen.
    bool is_poor_past_search = false;
    /// Its coefficients choose a scramble, which any randomization but a digital shift would undo.
    bool is_scramble = false;
    /// The flag that supplies the base of a list that has none: "base", "points", or nothing if none is needed.
    std::string_view base_setting = {};
    /// The export formats that suit it, beside those for any table.
    std::vector<std::string_view> exports = {};
  };

  explicit Family(Traits own) : traits(std::move(own)) {}
  virtual ~Family() = default;

  /// The `base` column of a table.
  virtual u64 base(const Construction& construction, size_t j) const = 0;
  /// Coordinate j, were these its coefficients.
  virtual CoordinatePtr coordinate(const Construction& construction, size_t j, std::span<const u64> trial) const = 0;
  /// Indices below this exist.
  virtual u64 size(const Construction& /*construction*/) const { return kIndexLimit; }

  /// What a table must say beside its rows, when it has no settings that do.
  virtual Settings notes(const Construction& /*construction*/) const { return {}; }
  /// Completes rows that were read, from the first row's base and the table's settings or notes.
  virtual void complete(Construction& /*construction*/, u64 /*base*/, const Settings& /*header*/) const {}
  /// Completes a list without bases, from the sizes or the base that the user asks for.
  virtual void complete_list(Construction& /*construction*/, std::span<const u64> /*sizes*/,
                             std::optional<u64> /*base*/) const {}
  /// How many coefficients a table's header promises for each row, if it does.
  virtual std::optional<size_t> promised_slots(const Settings& /*header*/) const { return std::nullopt; }
  /// What is wrong with row j, if anything. By default, its numbers must be digits, and the first not 0.
  virtual std::optional<std::string> fault(const Construction& construction, size_t j) const;

  const Traits traits;
};

const Family& family_named(std::string_view name);
std::string family_names();

}  // namespace cbs
