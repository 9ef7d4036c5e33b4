// Our tables, and bare lists of factors.
#include <algorithm>
#include <cmath>

#include "results/design_source.hpp"
#include "results/read/base_net.hpp"
#include "results/read/readers.hpp"
#include "search/setting_list.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/design.hpp"
#include "sequences/families/faure.hpp"
#include "sequences/families/halton.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "sequences/families/sobol.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// A search gives each Sobol' row a polynomial whose degree is that of its largest size. Other people's numbers take
/// the polynomials in their order, so a kept row with a higher degree than that came from a search of ours.
Source::Searched searched_sizes(const Construction& numbers, const Settings& settings) {
  const size_t kept = to_integer(settings.find(kKeptCount).value_or("")).value_or(1);
  Source::Searched searched{parse_sizes(settings.find("points").value_or(""), 2, kIndexLimit).back(),
                            std::clamp<size_t>(kept, 1, numbers.coefficients.size())};
  const std::vector<u64> usual = primitive_polynomials(1, searched.kept - 1);
  size_t shortest = floor_log(2, kIndexLimit);
  for (size_t j = 1; j < searched.kept; ++j) {
    const size_t degree = degree_of(numbers.coefficients[j].front());
    if (degree <= degree_of(usual[j - 1]) || degree >= shortest) continue;
    searched.shorter.emplace_back(j, u64{1} << degree);
    shortest = degree;
  }
  return searched;
}

class FactorReader {
 public:
  FactorReader(const Document& document, const Spreadsheet& sheet, const Settings& header)
      : document_(document), sheet_(sheet), header_(header) {
    const std::vector<double>* factors = sheet.named_any(kFactorNames);
    const std::vector<double>* bases = sheet.named_any(kBaseNames);
    if (factors == nullptr && header.has(kTableKey) && header.has("family"))
      refuse_missing(family_named(lowercase(header.find("family").value_or(""))).traits.first_column);
    std::vector<double> row;
    if (factors == nullptr && sheet.lines.size() == 1) {
      for (const auto& column : sheet.columns) row.push_back(column.front());
      factors = &row;
    } else if (factors == nullptr) {
      const size_t unnamed = sheet.columns.size() - (sheet.named("dimension") != nullptr ? 1 : 0);
      if (unnamed == 0 || unnamed > 2) {
        document.refuse_at(sheet.lines.front(),
                           "it is not clear which column holds the factors; name it 'factor' in a header, or if each "
                           "row lists the columns of a matrix, add --family matrices");
      }
      factors = &sheet.columns.back();
      if (unnamed == 2) bases = factors - 1;
    }
    if (factors->size() > kMostDimensions) refuse("{} lists more than {} dimensions", document.name(), kMostDimensions);
    for (const u64 factor : whole_numbers(*factors)) rows_.push_back({factor});
    if (bases != nullptr) bases_ = whole_numbers(*bases);
    if (bases != nullptr && bases_.size() != rows_.size())
      refuse("{}: name the column of the factors 'factor'", document.name());
    if (const auto* dimensions = sheet.named("dimension")) {
      for (size_t j = 0; j < dimensions->size(); ++j) {
        if ((*dimensions)[j] != static_cast<double>(j + 1)) {
          document.refuse_at(line(j), "dimension {} should come here; sort the rows, and leave none out", j + 1);
        }
      }
    }
  }

  Loaded load(const ReadOptions& options) const {
    const Family& family = family_of(options);
    Construction construction{&family, 0, {}, rows_};
    add_further_columns(construction);
    if (bases_.empty() && !family.traits.base_setting.empty()) {
      if (header_.has(kTableKey))
        options.warn(
            fmt::format("{}: the table's column 'base' is missing, so it is read as a bare list; restore it, or give "
                        "the base with {}",
                        document_.name(), flag_name(family.traits.base_setting)));
      return {open_ended(construction), std::nullopt, {}};
    }

    const Settings settings = search_settings();
    Settings notes = settings;
    for (const char* key : {"point-order", "modulus", "interlace"}) {
      if (const auto note = header_.find(key)) notes.set(key, *note);
    }
    if (family.traits.is_scramble) {
      if (!header_.has("net"))
        refuse("{}: the line '# net:' is missing, and a scramble is nothing without its net; restore it",
               document_.name());
      construction.net = open_net(lowercase(header_.find("net").value_or("")));
    }
    if (family.traits.base_setting == "points" && sheet_.names.empty() && bases_.front() != bases_.back())
      document_.refuse_at(line(0), "it is not clear which column holds the generators; name it 'factor' in a header");
    family.complete(construction, bases_.empty() ? 0 : bases_.front(), notes);
    check_rows(construction);

    const bool searched = !settings.entries().empty();
    Loaded loaded{source_with(construction, settings), std::nullopt, {}};
    if (!searched) return loaded;
    const std::vector<double>* values = sheet_.named("value");
    if (values == nullptr || values->size() != rows_.size()) refuse_missing("value");
    const std::string_view counted = settings.has("searched") ? "searched" : "dimensions";
    if (settings.find(counted) != std::to_string(rows_.size())) {
      document_.refuse_at(
          line(rows_.size() - 1),
          "the table ends after {} rows, but its header says {}: {}; restore the rows, or mend the header",
          rows_.size(), counted, settings.find(counted).value_or("?"));
    }
    loaded.source.defaults = settings;
    if (settings.has("points") && family.traits.is_poor_past_search)
      loaded.source.searched = searched_sizes(construction, settings);
    loaded.table = {settings, construction, *values};
    return loaded;
  }

 private:
  [[noreturn]] void refuse_missing(std::string_view column) const {
    refuse("{}: the table's column '{}' is missing; restore it under that name", document_.name(), column);
  }

  size_t line(size_t j) const { return sheet_.lines[std::min(j, sheet_.lines.size() - 1)]; }

  std::vector<u64> whole_numbers(const std::vector<double>& column) const {
    std::vector<u64> numbers;
    for (const double value : column) {
      if (value < 0 || value > kIndexLimit || value != std::floor(value)) {
        document_.refuse_at(line(numbers.size()), "{} should be a whole number from 0 to 2^48", value);
      }
      numbers.push_back(static_cast<u64>(value));
    }
    return numbers;
  }

  /// Empty unless this is the table of a search. Other comments are the user's own.
  Settings search_settings() const {
    Settings settings;
    if (!header_.has(kTableKey) || !header_.has("criterion")) return settings;
    for (const auto& [key, value] : header_.entries()) {
      if (key == "family" || (describes_kept_rows(key) && key != kKeptRows) || find_setting(key) != nullptr)
        settings.set(key, lowercase(value));
    }
    return settings;
  }

  void add_further_columns(Construction& construction) const {
    const std::string_view prefix = construction.family->traits.further_columns;
    if (prefix != "diagonal_" && sheet_.named("diagonal_1") != nullptr)
      refuse("{}: only a Faure table has diagonals", document_.name());
    for (size_t slot = 1;
         const auto* column = prefix.empty() ? nullptr : sheet_.named(fmt::format("{}{}", prefix, slot)); ++slot) {
      const std::vector<u64> entries = whole_numbers(*column);
      for (size_t j = 0; j < entries.size(); ++j) construction.coefficients[j].push_back(entries[j]);
    }
    const size_t slots = construction.coefficients.front().size();
    const auto is_further = [&](const std::string& name) {
      return !prefix.empty() && name.starts_with(prefix) && to_integer(name.substr(prefix.size())) > slots;
    };
    const auto promised = header_.has(kTableKey) ? construction.family->promised_slots(header_) : std::nullopt;
    // Without a promise, only its further columns set a triangular table apart.
    const bool is_bare = !promised && slots == 1 && construction.family == &triangular_faure_family();
    if (promised > slots || is_bare || std::ranges::any_of(sheet_.names, is_further))
      refuse_missing(column_name(construction, slots));
  }

  const Family& family_of(const ReadOptions& options) const {
    if (const auto name = header_.find("family"); name && header_.has(kTableKey)) return family_named(lowercase(*name));
    if (sheet_.named("factor_1") != nullptr) return polynomial_family();
    if (sheet_.named("place_1") != nullptr) return design_family();
    if (sheet_.named("entry_1") != nullptr) return triangular_faure_family();
    if (sheet_.named(scramble_family().traits.first_column) != nullptr) return scramble_family();
    if (options.family != nullptr) return *options.family;
    if (sheet_.named(sobol_family().traits.first_column) != nullptr) return sobol_family();
    if (!bases_.empty()) {
      if (bases_.front() != bases_.back() || bases_ == std::vector<u64>{2}) return halton_family();
      if (!is_prime(bases_.front()) || bases_.front() < rows_.size()) return lattice_family();
      refuse("{} could hold Faure multipliers or lattice generators; say which with --family", document_.name());
    }
    bool fits_halton = true;
    bool fits_faure = true;
    const u64 least_faure_base = prime_at_least(rows_.size());
    for (size_t j = 0; j < rows_.size(); ++j) {
      fits_halton = fits_halton && rows_[j].front() < nth_prime(j);
      fits_faure = fits_faure && rows_[j].front() < least_faure_base;
    }
    if (!fits_halton || fits_faure) {
      refuse("{} lists whole numbers, but not what they are; say which with --family halton, faure or lattice",
             document_.name());
    }
    options.warn(document_.name() + " is read as Halton factors; --family says otherwise");
    return halton_family();
  }

  void check_rows(const Construction& construction) const {
    for (size_t j = 0; j < rows_.size(); ++j) {
      const u64 base = construction.base(j);
      if (!bases_.empty() && bases_[j] != base) {
        document_.refuse_at(line(j), "the base of dimension {} should be {}, not {}", j + 1, base, bases_[j]);
      }
      if (const auto fault = construction.family->fault(construction, j)) {
        document_.refuse_at(line(j), "{}; mend dimension {}", *fault, j + 1);
      }
    }
  }

  static Source source_with(const Construction& listed, const Settings& settings) {
    if (listed.family->traits.is_scramble) return scramble_source(listed);
    if (listed.family != &design_family()) return source_of(listed);
    const auto all = settings.has("searched") ? settings.find("dimensions") : std::nullopt;
    const size_t rows = listed.coefficients.size();
    return design_source(listed, all ? parse_count(*all, "the table's dimensions", rows, kMostDimensions) : rows);
  }

  /// It serves all the coordinates of its net. Those past the table have no flips.
  static Source scramble_source(const Construction& listed) {
    Source source = source_of(
        [listed](const Request& request) {
          Construction part{listed.family,
                            0,
                            {},
                            {listed.coefficients.data(),
                             listed.coefficients.data() + std::min(request.dimensions, listed.coefficients.size())},
                            listed.net};
          part.coefficients.resize(request.dimensions, Coefficients(kScrambleRows + 1));
          return part;
        },
        listed.family);
    source.set_dimensions(listed.coefficients.size());
    source.most_dimensions = listed.net->dimensions;
    return source;
  }

  /// With no base column, the base comes from --base or -n.
  Source open_ended(const Construction& listed) const {
    const std::string_view setting = listed.family->traits.base_setting;
    Source source = source_of(
        [listed, setting, name = document_.name()](const Request& request) {
          Construction construction = listed;
          listed.family->complete_list(construction, request.sizes, request.base);
          construction.coefficients.resize(request.dimensions);
          for (size_t j = 0; j < request.dimensions; ++j) {
            if (const auto fault = listed.family->fault(construction, j)) {
              refuse("{}: {}, not {}; give the base with {}", name, *fault, construction.coefficients[j].front(),
                     flag_name(setting));
            }
          }
          return construction;
        },
        listed.family);
    source.set_dimensions(rows_.size());
    source.takes_base = setting == "base";
    return source;
  }

  const Document& document_;
  const Spreadsheet& sheet_;
  const Settings& header_;
  std::vector<Coefficients> rows_;
  std::vector<u64> bases_;
};

}  // namespace

bool holds_whole_numbers(const std::vector<double>& column) {
  return std::ranges::all_of(column, [](double value) { return value >= 1 && value == std::floor(value); });
}

bool holds_factors(const Spreadsheet& sheet, const Settings& header) {
  return header.has(kTableKey) || sheet.named_any(kFactorNames) != nullptr ||
         std::ranges::all_of(sheet.columns, holds_whole_numbers);
}

Loaded read_factors(const Document& document, const Spreadsheet& sheet, const Settings& header,
                    const ReadOptions& options) {
  return FactorReader(document, sheet, header).load(options);
}

}  // namespace cbs
