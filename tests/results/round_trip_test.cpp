#include "results/extension.hpp"
#include "results/verify.hpp"
#include "results/write/export.hpp"
#include "results/write/output.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

/// Nothing if the source has no such points.
std::optional<std::vector<double>> rows_if_any(const Source& source, const std::string& settings) {
  try {
    return rows_of(source, settings);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Table extended(const std::string& source, std::string_view settings) {
  const Plan plan(extended_search(settings_of(settings), source, {}).settings, open_net);
  return make_table(plan, search(plan, 2));
}

}  // namespace

TEST_CASE("Any source, exported in any format and read back, gives the same points at every n and start", "[results]") {
  std::vector<Loaded> sources;
  for (const char* name : {"halton", "halton:offset", "halton:dl", "faure", "faure:tezuka", "faure:13", "sobol",
                           "sobol:isn", "lattice:gain"})
    sources.push_back(open_source(name));
  for (const char* search : {"lattice n=64", "lattice n=61", "lattice n=3^2..3^4", "lattice n=16..64 passes=2",
                             "sobol n=16", "faure n=50 matrix=toeplitz"}) {
    sources.push_back(read_source(search, format_table(table_of(std::string("s=4 family=") + search))));
  }
  for (const char* text :
       {"# lattice\n3\n64\n1\n19\n0\n", "# lattice\n3\n60\n1\n19\n7\n", "# lattice\n3\n81\n1\n19\n7\n",
        "base,factor\n64,1\n64,19\n64,27\n", "# dnet\n2\n3\n3\n5\n16 8 4\n17 25 21\n3 9 30\n"}) {
    sources.push_back(read_source(text, text));
  }
  Dice dice(63);
  size_t compared = 0;
  for (const Loaded& loaded : sources) {
    for (const char* format : {"csv", "json", "permutations", "lattice", "dnet", "soboljk"}) {
      std::string text;
      try {
        text = export_source(loaded, {3, {}, 0, std::nullopt}, format);
      } catch (const InputError&) {
        continue;
      }
      const Source copy = read_source("copy", text).source;
      for (int round = 0; round < 12; ++round) {
        const std::string settings =
            fmt::format("s=3 n={} start={}", dice.one_of({"1", "4", "7", "16", "27", "60", "64", "81"}),
                        dice.one_of({"0", "0", "3", "16", "2^40"}));
        CAPTURE(loaded.source.name, format, settings);
        const auto expected = rows_if_any(loaded.source, settings);
        CHECK(rows_if_any(copy, settings) == expected);
        compared += expected ? 1 : 0;
      }
    }
  }
  CHECK(compared > 400);
}

TEST_CASE("Extending a table gives what a longer search would have", "[results]") {
  const ScratchFolder folder;
  for (const std::string search :
       {"halton n=200", "halton preset=dong-lemieux", "halton n=50,90 criterion=gain",
        "faure n=60 base=11 matrix=toeplitz criterion=mean", "lattice n=101 candidates=9",
        "lattice n=2^4..2^8 criterion=p-alpha", "sobol n=8..128 beam=200,5@5", "sobol n=32 criterion=gain"}) {
    CAPTURE(search);
    write_whole(folder / "short.csv", format_table(table_of("s=5 family=" + search)));
    const std::string longer = format_table(table_of("s=8 family=" + search));
    CHECK(format_table(extended(folder / "short.csv", "s=8")) == longer);
    CHECK(format_table(extended(folder / "short.csv@2", "s=8 family=" + search)) == longer);
  }
}

TEST_CASE("Coordinates from elsewhere are kept, and the table verifies", "[results]") {
  const ScratchFolder folder;
  write_whole(folder / "net", export_source(open_source("sobol"), {3, {}, 0, std::nullopt}, "dnet"));
  write_whole(folder / "vector", "# lattice\n3\n1024\n1\n433\n741\n");
  const std::vector<std::array<std::string, 3>> cases{{"halton:fl", "@3", "family=halton criterion=gain passes=2"},
                                                      {"faure:13", "@3", "criterion=max"},
                                                      {"sobol", "@3", "family=sobol"},
                                                      {folder / "net", "", "family=sobol"},
                                                      {folder / "vector", "", "criterion=p-alpha"},
                                                      {"korobov:5", "@3", "criterion=mean"}};
  for (const auto& [source, count, settings] : cases) {
    CAPTURE(source);
    const Table table = extended(source + count, "s=6 n=64 " + settings);
    CHECK(table.settings.find("kept") == "3");
    const Loaded again = read_source("f", format_table(table));
    CHECK(verify_table(again.table.value(), true, 2).empty());
    std::vector<double> ours = rows_of(again.source, "s=3 n=64");
    std::vector<double> theirs = rows_of(source, "s=3 n=64");
    // A lattice of one size lists the same points in another order.
    for (auto* rows : {&ours, &theirs}) {
      auto* points = reinterpret_cast<std::array<double, 3>*>(rows->data());
      std::sort(points, points + 64);
    }
    CHECK(ours == theirs);
  }
  check_refusal([&] { extended("halton:fl", "family=lattice s=200 n=64"); }, "of the family halton");
  check_refusal([&] { extended("sobol", "family=sobol s=9 n=64"); }, "sobol@10");
  check_refusal([&] { extended("kronecker@2", "family=sobol s=9 n=64"); }, "upper triangular");
  check_refusal([&] { extended("halton:fl@9", "s=5 n=64"); }, "raise -s");
}

}  // namespace cbs
