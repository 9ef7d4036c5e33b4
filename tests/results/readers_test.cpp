#include <boost/algorithm/string/replace.hpp>

#include "criteria/measures/quality.hpp"
#include "results/write/export.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

using boost::replace_all_copy;

std::vector<double> points_in(const std::string& bytes, const char* settings = "") {
  return rows_of(read_source("f", bytes).source, settings);
}

std::string as_utf16(const std::string& ascii, bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : ascii) bytes += big_endian ? std::string{0, c} : std::string{c, 0};
  return bytes;
}

/// The ways in which editors and spreadsheets save a CSV file again.
std::vector<std::string> saved_again(const std::string& csv) {
  const std::string german = replace_all_copy(replace_all_copy(csv, ",", ";"), ".", ",");
  return {"\xEF\xBB\xBF" + csv,
          as_utf16(csv, false),
          as_utf16(german, true),
          replace_all_copy(csv, "\n", "\r\n"),
          replace_all_copy(csv, "\n", "\r"),
          replace_all_copy(csv, ",", "\t"),
          replace_all_copy(csv, ",", "  "),
          german,
          replace_all_copy(csv, "\n", "\n\n"),
          replace_all_copy(csv, "\n", ",,\n") + ",,,\n",
          "\"" + replace_all_copy(replace_all_copy(csv, ",", "\",\""), "\n", "\"\n\"") + "\"",
          "Results of May 2024\n\n" + csv,
          csv.substr(0, csv.size() - 1)};
}

constexpr std::array kParameterFiles{
    "# lattice\n2 # dimensions\n8\n1\n3\n",
    "# Parameters for a lattice rule\n2    # s = 2 dimensions\n8    # modulus\n1    # coordinates\n3",
    "# dnet\n2\n2\n8\n3\n4 2 1\n4 6 5\n",
    "# dnet\n3\n2\n2\n2\n3 1\n3 4\n",
    "# soboljk\n2 1 0 1\n3 2 1 1 3\n",
    "d       s       a       m_i\n2       1       0       1 \n3       2       1       1 3 \n",
    "[[0, 1], [0, 2, 1]]"};

}  // namespace

TEST_CASE("Points saved in any usual way are the same points", "[results]") {
  Dice dice(61);
  for (int round = 0; round < 30; ++round) {
    const u64 s = dice.between(1, 4);
    std::vector<double> expected(s * dice.between(3, 8));
    std::string csv;
    for (size_t j = 1; j <= s && round % 2 == 0; ++j) csv += fmt::format("x{}{}", j, j < s ? ',' : '\n');
    for (size_t i = 0; i < expected.size(); ++i) {
      expected[i] = i < s && round % 3 == 0 ? 0 : dice.unit();
      csv += fmt::format("{}{}", expected[i], (i + 1) % s == 0 ? '\n' : ',');
    }
    for (const std::string& bytes : saved_again(csv)) {
      CAPTURE(bytes);
      CHECK(points_in(bytes) == expected);
    }
  }
}

TEST_CASE("Row names of R and pandas are no coordinates", "[results]") {
  for (const char* text :
       {"\"\",\"V1\",\"V2\"\n\"1\",0.5,0.25\n\"2\",0.125,0.75\n", "\"V1\" \"V2\"\n\"1\" 0.5 0.25\n\"2\" 0.125 0.75\n",
        ",0,1\n0,0.5,0.25\n1,0.125,0.75\n", "0,1\n0.5,0.25\n0.125,0.75\n"}) {
    CAPTURE(text);
    CHECK(points_in(text) == std::vector{0.5, 0.25, 0.125, 0.75});
  }
}

TEST_CASE("Columns are taken by their names", "[results]") {
  CHECK(points_in("x3,x1,x2\n0.3,0.1,0.2\n") == std::vector{0.1, 0.2, 0.3});
  CHECK(points_in("factor,base,note\n1,2,\n2,3,checked\n2,5,\n", "n=9") == rows_of("halton:dl", "s=3 n=9"));
}

TEST_CASE("A table saved again by a spreadsheet is the same table", "[results]") {
  for (const char* settings : {"family=halton s=6 n=50,100 criterion=gain", "family=faure s=4 n=50 matrix=toeplitz",
                               "family=lattice s=4 n=2^4..2^6 criterion=p-alpha weights=pod:l!:0.5,0.25,0.1,0.1"}) {
    const Table table = table_of(settings);
    const std::string csv = format_table(table);
    for (const std::string& bytes : saved_again(csv)) {
      // A spreadsheet changes the decimal point in cells that are numbers, not in comments.
      const bool mangles_comments = bytes.find(';') != std::string::npos;
      CAPTURE(bytes);
      const Table read = read_source("f", bytes).table.value();
      CHECK(format_rows(read.construction, read.values) == format_rows(table.construction, table.values));
      if (!mangles_comments) CHECK(format_table(read) == csv);
    }
  }
}

TEST_CASE("Parameter files give their points", "[results]") {
  const auto last_point = [](const char* text, const char* settings) {
    const std::vector<double> rows = points_in(text, settings);
    return std::vector(rows.end() - 2, rows.end());
  };
  CHECK(last_point(kParameterFiles[0], "") == std::vector{0.875, 0.625});
  CHECK(last_point(kParameterFiles[1], "") == std::vector{0.875, 0.625});
  CHECK(points_in(kParameterFiles[2], "n=8") == rows_of("sobol", "s=2 n=8"));
  CHECK(points_in(kParameterFiles[3], "n=9") == rows_of("faure", "s=2 n=9 base=3"));
  CHECK(points_in(kParameterFiles[4], "n=99") == rows_of("sobol", "s=3 n=99"));
  CHECK(points_in(kParameterFiles[5], "n=99") == rows_of("sobol", "s=3 n=99"));
  CHECK(points_in(kParameterFiles[6], "n=99") == rows_of("halton:dl", "s=2 n=99"));
  CHECK(points_in("1 2 2 2 9 11\n", "n=99") == rows_of("halton:dl", "s=6 n=99"));
  CHECK(rows_of(read_source("f", "1\n3\n", {&lattice_family()}).source, "n=8") == points_in(kParameterFiles[0]));
}

TEST_CASE("Bad files are refused with line and cause", "[results]") {
  const auto check = [](const std::string& bytes, const char* words) {
    check_refusal([&] { read_source("f", bytes); }, words);
  };
  check("", "f holds no numbers");
  check("0.1,0.2\n0.3\n0.5,0.6\n", "f, line 2: this row has 1 values");
  check("0.1,0.2\n\n0.3,NaN\n", "f, line 3: column 2 is 'NaN'");
  check("0.1,0.2x\n0.3,0.4\n", "f, line 1: column 2");
  check("0.1,0.2\n0.3,1.5\n", "f, line 2: coordinate 2 is 1.5, outside [0,1]");
  check("0.1,0.2\n#N/A,0.4\n0.5,0.6\n", "f, line 2: column 1 is '#N/A'");
  check("0.1,#DIV/0!\n0.5,#DIV/0!\n", "f, line 1: column 2 is '#DIV/0!'");
  check("u\nn/a\n0.5\n0.25\n", "f, line 2: column 1 is 'n/a'");
  check("factor\nabout 1\n2\n3\n", "f, line 2: column 1 is 'about'");
  for (const char* list : {"[[0, 1.5]]", "[[0, 4294967297]]", "[[0, 1e99]]"}) check(list, "a permutation of 0 to 1");
  check("1,1,2\n", "--family");
  check("dimension,base,factor\n1,2,1\n2,3,3\n", "f, line 3: a factor in base 3");
  check("# lattice\n1000000000000\n8\n1\n", "f, line 2: the number of dimensions");
  check("# dnet\n2\n3\n8\n3\n4 2 1\n", "promises 3 dimensions");
  check("# soboljk\n2 2 1 1 2\n", "must be odd");
  check(npy_header(1'000'000'000'000, 10), "claims 1000000000000 rows");
  check("# cbsearch-table: 2\nanything", "newer cbsearch");
  const std::string table = format_table(table_of("family=halton s=4 n=20"));
  check(table.substr(0, table.find("4,7,")), "ends after 3 rows");
}

TEST_CASE("Decimals land in the cell that they mean", "[results]") {
  for (const u64 parts : {3UL, 23UL, 49UL, 121UL, 2187UL}) {
    for (const int digits : {15, 16, 17}) {
      std::string text;
      std::vector<u64> expected(parts);
      std::iota(expected.begin(), expected.end(), 0);
      for (const u64 i : expected)
        text += fmt::format("{:.{}g}\n", static_cast<double>(i) / static_cast<double>(parts), digits);
      std::vector<u64> cells(parts);
      read_source("f", text).source.points({}).coordinates[0]->cells(0, parts, cells);
      CHECK(cells == expected);
    }
  }
  CHECK(cell_at(*read_source("f", "0.33333333333333\n").source.points({}).coordinates[0], 0, 3) == 0);
}

TEST_CASE("A coordinate of 1 and duplicate points are reported, and depth all still ends", "[results]") {
  std::string warnings;
  const Warn warn = [&](const std::string& text) { warnings += text; };
  const Source source = read_source("f", "0.5,1\n0.25,0.5\n0.5,1\n", {nullptr, warn}).source;
  const MeasuredSet measured(source, settings_of("depth=all"), warn);
  warn_of_repeats(measured, source, warn);
  CHECK(warnings.find("line 1: a coordinate is exactly 1") != std::string::npos);
  CHECK(warnings.find("point 3, which equals point 1") != std::string::npos);
  CHECK(cell_at(*measured.points.coordinates[1], 0, 10) == 9);
  CHECK(values_of(measured).back() > 1);
}

TEST_CASE("Damaged files are read or refused, and nothing else", "[results]") {
  const Table table = table_of("family=lattice s=3 n=16");
  std::vector<std::string> seeds(kParameterFiles.begin(), kParameterFiles.end());
  seeds.insert(seeds.end(), {format_table(table), format_json(table), "x,y\n0.5,0.25\n0,0.75\n",
                             npy_header(2, 2) + std::string(32, 0)});
  Dice dice(62);
  int refused = 0;
  constexpr int kRounds = 3000;
  for (int round = 0; round < kRounds; ++round) {
    std::string bytes = seeds[dice.between(0, seeds.size() - 1)];
    for (u64 edits = dice.between(1, 3); edits > 0; --edits) {
      const u64 at = dice.between(0, bytes.size());
      const u64 length = dice.between(0, 3);
      bytes.replace(at, length,
                    dice.one_of({"", "0", "\n", ",", "\"", "#", "-", ".", "99999999999999", "e9", " ", "\xFF"}));
    }
    CAPTURE(bytes);
    try {
      for (const double x : points_in(bytes, "s=1 n=2")) REQUIRE((x >= 0 && x < 1));
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused > kRounds / 4);
  CHECK(refused < kRounds);
}

}  // namespace cbs
