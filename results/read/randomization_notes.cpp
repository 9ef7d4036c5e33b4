#include "results/read/randomization_notes.hpp"

#include "results/read/net_files.hpp"
#include "sequences/families/scramble.hpp"
#include "sequences/interlacing.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

constexpr std::string_view kRandomizeNote = "cbsearch-randomize";
constexpr std::string_view kInterlaceNote = "cbsearch-interlace";

std::optional<std::string> find_note(const Document& document, std::string_view key) {
  const size_t at = document.text().find(fmt::format("; {}:", key));
  if (at == std::string_view::npos) return std::nullopt;
  const std::string_view rest = document.text().substr(at + key.size() + 3);
  return lowercase(trim(rest.substr(0, rest.find_first_of("\r\n\",;"))));
}

}  // namespace

std::string randomization_note(const Source& source, const PointSet& net) {
  const auto note = [](std::string_view key, const auto& value) { return fmt::format("; {}: {}", key, value); };
  if (source.has_chosen_scramble) return note(kRandomizeNote, "digital-shift");
  if (interlacing_of(net) > 1) return note(kInterlaceNote, interlacing_of(net));
  return source.has_factors() ? note(kRandomizeNote, "unit-linear") : "";
}

Source noted_net_source(const Document& document, std::vector<GeneratingMatrix> matrices) {
  if (const auto text = find_note(document, kInterlaceNote)) {
    if (matrices.front().base != 2)
      refuse("{}: only a net in base 2 can be interlaced; remove that comment", document.name());
    const size_t factor = parse_count(*text, document.name() + ": the interlacing", 1, matrices.front().rows);
    for (GeneratingMatrix& matrix : matrices) matrix.interlacing = factor;
  }
  Source source = net_source(matrices);
  const std::string randomization = find_note(document, kRandomizeNote).value_or("linear");
  if (std::ranges::count(split("linear unit-linear digital-shift"), randomization) == 0)
    refuse("{}: {} must be linear, unit-linear or digital-shift, not {}", document.name(), kRandomizeNote,
           quote(randomization));
  source.has_chosen_scramble = source.has_chosen_scramble || randomization == "digital-shift";
  source.has_stated_factors = randomization == "unit-linear";
  return source;
}

bool shows_chosen_scramble(const PointSet& net) {
  // The first column of a Sobol' matrix has only its first digit, so it becomes the first column of the scramble.
  for (size_t j = 0; j < net.dimensions(); ++j) {
    const GeneratingMatrix& matrix = *matrix_of(*net.coordinates[j]);
    if (matrix.base != 2 || matrix.rows < 63) return false;
    for (size_t l = kScrambleRows; l < matrix.rows; ++l) {
      if (((matrix.columns.front() >> (matrix.rows - 1 - l) ^ scattered_row(j, l)) & 1) != 0) return false;
    }
  }
  return true;
}

}  // namespace cbs
