#include "results/extension.hpp"

#include <bit>
#include <filesystem>

#include "criteria/profiles/variance_settings.hpp"
#include "results/measured_set.hpp"
#include "results/read/base_net.hpp"
#include "sequences/digital.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/design.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "sequences/families/sobol.hpp"
#include "sequences/size_check.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// A net that comes as matrices has direction numbers, but no polynomials.
Construction numbers_of_net(const Source& source, const Request& request, const Warn& warn) {
  Construction numbers{&sobol_family(), 0, {}, {}};
  const size_t columns = floor_log(2, request.largest());
  const PointSet net = source.points(request);
  for (const CoordinatePtr& coordinate : net.coordinates) {
    const GeneratingMatrix* matrix = matrix_of(*coordinate);
    Coefficients& row = numbers.coefficients.emplace_back(1, 0);
    for (size_t c = 0; c < columns; ++c) {
      const bool exists = matrix != nullptr && matrix->base == 2 && c < std::min(matrix->rows, matrix->columns.size());
      if (!exists || static_cast<size_t>(std::countr_zero(matrix->columns[c])) != matrix->rows - 1 - c) {
        refuse(
            "coordinate {} of {} is not that of 2^{} Sobol' points, whose matrices are upper triangular in base 2; "
            "lower -n, or keep fewer with SOURCE@K",
            numbers.coefficients.size(), source.name, columns);
      }
      row.push_back(matrix->columns[c] >> (matrix->rows - 1 - c));
    }
  }
  warn(fmt::format("{} lists no polynomials, so only its first 2^{} points are kept", source.name, columns));
  return numbers;
}

Construction kept_construction(const Source& source, const Settings& settings, size_t count, const Warn& warn) {
  Request request{count, {}, 0, std::nullopt};
  source.require(request);
  // A lattice with a size of its own may be extended at any other.
  const auto sizes = settings.find("points");
  if (sizes && !(source.construction && source.defaults.has("points")))
    request.sizes = parse_sizes(*sizes, 2, kIndexLimit);
  if (source.takes_base && settings.find("family") == "faure") {
    const auto base = settings.find("base");
    request.base =
        base ? parse_count(*base, "--base", 2, kLargestBase)
             : prime_at_least(parse_count(settings.find("dimensions").value_or("1"), "-s", 1, kMostDimensions));
  }
  if (source.construction) return source.construction(request);
  if (source.points && !source.is_listed && settings.find("family") == "sobol")
    return numbers_of_net(source, request, warn);
  refuse("{} has no factors, generators or direction numbers to keep; give --extend a table or a list of them",
         source.name);
}

/// Generators mean nothing under another modulus, or interlaced in another way.
void keep_modulus(const Construction& kept, const std::string& name, Settings& given) {
  const u64 size = kept.family->size(kept);
  given.fill_from(kept.family->notes(kept));
  given.fill_from({{"points", std::to_string(size)}});
  if (parse_sizes(given.find("points").value_or(""), 2, kIndexLimit) != std::vector{size})
    refuse("{} is a polynomial lattice of {} points, and its generators serve no other size; leave out -n", name, size);
  if (parse_modulus(given.find("modulus").value_or(""), degree_of(size)) != kept.polynomial)
    refuse("{} has the modulus {}; leave out --modulus", name, kept.polynomial);
  if (to_integer(given.find("interlace").value_or("")) != kept.interlacing())
    refuse("{} has {} generator(s) in each coordinate; leave out --interlace", name, kept.interlacing());
}

/// A scramble's rows are chosen for all its sizes together, so those that are kept gain nothing from more points.
void check_scramble_sizes(const Table& table, const Settings& given, const Warn& warn) {
  const auto largest = [](const Settings& of) {
    return parse_sizes(of.find("points").value_or("2"), 2, kIndexLimit).back();
  };
  if (largest(given) <= largest(table.settings)) return;
  const std::string advice = fmt::format(
      "a scramble cannot be lengthened, so the kept coordinates stay as they were chosen for {} points; for more, "
      "leave "
      "out --extend and search scramble again, with the same --net",
      largest(table.settings));
  if (!given.has("dimensions")) refuse("{}", advice);
  warn(advice);
}

/// Whether the given settings only repeat those of the table, whose rows owe nothing to later ones.
bool continues(const Table& table, Settings given) {
  if (table.settings.find("passes") != "1") return false;
  Settings own = table.settings;
  for (const std::string_view key : {kKeptCount, kBegunCount, kBegunPoints}) own.erase(key);
  given.erase("dimensions");
  given.fill_from(own);
  try {
    return Plan(given, open_net).settings() == Plan(own, open_net).settings();
  } catch (const InputError&) {
    return false;  // the table's other settings do not suit the new ones
  }
}

/// If the search is to give a Sobol' table more columns, the number of its first coordinates that stay whole. A search
/// for more dimensions too does so unasked only past the reach of the transforms; below that it keeps all rows whole.
std::optional<size_t> kept_in_lengthening(Settings& given, const Source& source, size_t count) {
  const auto sizes = given.find("points");
  const u64 largest = sizes ? parse_sizes(*sizes, 2, kIndexLimit).back() : 0;
  if (source.searched.points == 0 || largest <= source.searched.points) return std::nullopt;
  const auto from = given.find("lengthen-from");
  const bool adds_dimensions = parse_count(given.find("dimensions").value_or("1"), "-s", 1, kMostDimensions) > count;
  if (!from && adds_dimensions && largest <= u64{1} << kMostVarianceColumns) return std::nullopt;
  given.erase("lengthen-from");
  const size_t whole = from ? parse_count(*from, "--lengthen-from", 2, kMostDimensions) - 1 : source.searched.kept;
  return whole < count ? std::optional(whole) : std::nullopt;
}

}  // namespace

ExtendedSearch extended_search(Settings given, const std::string& text, ReadOptions options) {
  std::error_code ignored;
  const size_t at = text.rfind('@');
  const bool counted =
      at != std::string::npos && to_integer(text.substr(at + 1)) && !std::filesystem::exists(text, ignored);
  if (const auto family = given.find("family")) options.family = &family_named(*family);
  const Loaded loaded = open_source(counted ? text.substr(0, at) : text, options);
  const Source& source = loaded.source;
  if (!counted && !source.defaults.has("dimensions"))
    refuse("{0} has no dimension of its own; say how many to keep, as in --extend {0}@10", text);
  const size_t own_dimensions =
      loaded.table ? loaded.table->values.size()
                   : to_integer(source.defaults.find("dimensions").value_or("")).value_or(source.most_dimensions);
  size_t count =
      counted ? parse_count(text.substr(at + 1), "the K of --extend SOURCE@K", 1, kMostDimensions) : own_dimensions;
  const std::optional<size_t> whole = kept_in_lengthening(given, source, count);
  if (whole) given.fill_from({{"dimensions", std::to_string(count)}});
  const auto dimensions = given.find("dimensions");
  if (loaded.table && source.has_chosen_scramble) check_scramble_sizes(*loaded.table, given, options.warn);
  if (!dimensions && !counted && !given.has("preset")) {
    const size_t most = source.has_chosen_scramble ? source.most_dimensions : kMostDimensions;
    if (count >= most) refuse("{} has all {} dimensions that it can have; keep fewer with SOURCE@K", text, most);
    refuse("give the number of dimensions to extend to, as in -s {}", std::min(2 * count, most));
  }
  if (dimensions && !counted && parse_count(*dimensions, "-s", 1, kMostDimensions) <= count) {
    count = parse_count(*dimensions, "-s", 1, kMostDimensions);
  }

  size_t foreign = count;
  if (loaded.table && continues(*loaded.table, given)) {
    given.fill_from(loaded.table->settings);
    foreign = std::min<size_t>(count, to_integer(given.find(kKeptCount).value_or("0")).value_or(0));
  } else {
    const bool same_criterion = !given.has("criterion") || given.find("criterion") == source.defaults.find("criterion");
    const Settings asked = given;
    given = with_source_defaults(given, source);
    if (asked.has("preset")) given.set("preset", asked.find("preset").value_or(""));
    for (const std::string_view key :
         {"family", "base", "matrix", "diagonals", "beam", "beam-parts", "dual-beam", "net"}) {
      const auto value = source.defaults.find(key);
      if (value && (same_criterion || key.find("beam") == std::string_view::npos))
        given.fill_from({{std::string(key), *value}});
    }
    if (loaded.table && loaded.table->settings.find("passes") != "1") {
      options.warn(source.name +
                   " was not searched in one pass, so a longer search would have had other first coordinates");
    }
  }

  Construction kept = kept_construction(source, given, count, options.warn);
  const std::string family(kept.family->traits.name);
  given.fill_from({{"family", family}});
  if (given.find("family") == "faure" && given.find("matrix") == "triangular") given.set("family", "faure-triangular");
  if (given.find("family") != family)
    refuse("{} is of the family {}; search {}, or extend another source", source.name, family, family);
  if (kept.net) given.fill_from({{"net", kept.net->name}});
  if (kept.polynomial != 0) keep_modulus(kept, source.name, given);
  if (kept.family == &design_family()) {
    given.fill_from({{"points", std::to_string(kept.common_base)}});
    if (parse_sizes(given.find("points").value_or(""), 1, kIndexLimit) != std::vector<u64>{kept.common_base})
      refuse("{} is a design of {} points, and its columns serve no other size; leave out -n", source.name,
             kept.common_base);
  } else if (kept.common_base != 0) {
    given.fill_from({{"base", std::to_string(kept.common_base)}});
    if (to_integer(given.find("base").value_or("")) != kept.common_base)
      refuse("{} is in base {}; leave out --base", source.name, kept.common_base);
  }
  if (whole) {
    keep_beginnings(Construction(kept), *whole, source.searched.points, kept.coefficients);
    foreign = std::min(*whole, count);
    given.set(kBegunCount, std::to_string(count));
    given.set(kBegunPoints, std::to_string(source.searched.points));
  } else if (to_integer(given.find(kBegunCount).value_or("")) > count) {
    given.set(kBegunCount, std::to_string(count));
  } else if (const auto warning =
                 past_search(source, count, parse_sizes(given.find("points").value_or("2"), 2, kIndexLimit).back())) {
    const Source::Searched& searched = source.searched;
    options.warn(fmt::format("{} and --lengthen-from {}", *warning,
                             1 + (searched.shorter.empty() ? searched.kept : searched.shorter.front().first)));
  }
  given.erase(kKeptCount);
  if (foreign > 0) given.set(kKeptCount, std::to_string(foreign));
  given.set(kKeptRows, kept_rows_text(kept.coefficients));
  return {given, count >= own_dimensions};
}

}  // namespace cbs
