#include "results/embedded.hpp"
#include "results/read/document.hpp"
#include "results/verify.hpp"
#include "results/write/export.hpp"
#include "results/write/output.hpp"
#include "tests/helpers.hpp"

namespace cbs {

TEST_CASE("Tables of format 1 open whole, and their headers repeat the search", "[results]") {
  for (const char* name : {"halton.csv", "faure.csv", "lattice.csv", "gain.csv", "lattice.json", "sobol.csv",
                           "triangular.csv", "scramble.csv", "sobol-dual.csv", "design.csv"}) {
    CAPTURE(name);
    const Table table = open_source(data_path(std::string("format-1/") + name)).table.value();
    CHECK(verify_table(table, true, 2).empty());
    const Plan plan = plan_of(table);
    CHECK(format_table(make_table(plan, search(plan, 2))) == format_table(table));
  }
}

TEST_CASE("verify rejects an altered factor or value, and a worse choice", "[results]") {
  for (const char* settings : {"family=halton s=8 n=100 criterion=mean", "family=faure s=5 n=60 criterion=gain",
                               "family=lattice s=5 n=101 criterion=p-alpha"}) {
    CAPTURE(settings);
    const Table table = read_source("f", format_table(table_of(settings))).table.value();
    CHECK(verify_table(table, true, 2).empty());

    Table altered = table;
    altered.values[3] *= 1 + 1e-9;
    CHECK(verify_table(altered, false, 2).at(0).starts_with("dimension 4"));

    altered = table;
    u64& factor = altered.construction.coefficients.back().front();
    factor = factor == 2 || factor == 3 ? 4 : 2;
    CHECK_FALSE(verify_table(altered, false, 2).empty());

    const Plan plan = plan_of(table);
    altered.values.back() = to_double(plan.criterion().values(altered.construction.points(), 1).back());
    CHECK(verify_table(altered, false, 2).empty());
    CHECK(verify_table(altered, true, 2).at(0).find("the best candidate") != std::string::npos);
  }
}

TEST_CASE("An export read back gives the same points", "[results]") {
  const auto check = [](const std::string& settings, std::initializer_list<const char*> formats) {
    const Loaded loaded = read_source("f", format_table(table_of(settings)));
    for (const char* format : formats) {
      CAPTURE(settings, format);
      CHECK(rows_of(read_source("g", export_source(loaded, {5, {}, 0, {}}, format)).source, "n=64") ==
            rows_of(loaded.source, "n=64"));
    }
  };
  check("family=halton s=5 n=64", {"csv", "json", "permutations"});
  check("family=faure s=5 n=64 matrix=toeplitz", {"csv", "json", "dnet"});
  check("family=lattice s=5 n=64", {"csv", "json", "lattice"});
  check("family=lattice s=5 n=16..64", {"csv", "json", "lattice"});
}

TEST_CASE("Users' text stays text in CSV and in a shell", "[results]") {
  CHECK(csv_text("=1+1") == "'=1+1");
  CHECK(csv_text("a,\"b\"") == "\"a,\"\"b\"\"\"");
  CHECK(search_command({{"family", "x;ls"}, {"weights", "$(it's)"}}) ==
        "cbsearch search 'x;ls' --weights '$(it'\\''s)'");
}

TEST_CASE("An output that is not committed leaves the old file, and nothing else", "[results]") {
  const ScratchFolder folder;
  write_whole(folder / "out", "old");
  Output(folder / "out").write("new");
  CHECK(read_bytes(folder / "out") == "old");
  CHECK(std::distance(std::filesystem::directory_iterator(folder / ""), {}) == 1);
}

}  // namespace cbs
