#include <fftw3.h>

#include <atomic>
#include <thread>

#include <cbsearch/cbsearch.hpp>

#include "tests/helpers.hpp"

TEST_CASE("A host may plan with FFTW on another thread", "[api]") {
  std::atomic<bool> done = false;
  std::thread host([&] {
    std::vector<double> data(4096);
    for (int size = 2; !done; size = size % 2000 + 7)
      fftw_destroy_plan(fftw_plan_r2r_1d(size, data.data(), data.data(), FFTW_R2HC, FFTW_ESTIMATE));
  });
  for (int round = 0; round < 100; ++round) {
    CHECK(cbsearch::search("lattice", {{"dimensions", "2"}, {"points", "1021"}, {"criterion", "p-alpha"}})
              .rows.back()
              .factor == 374);
  }
  done = true;
  host.join();
}

TEST_CASE("The public interface searches, loads, generates and evaluates", "[api]") {
  const cbsearch::Table found =
      cbsearch::search("halton", {{"preset", "dong-lemieux"}, {"dimensions", "6"}, {"threads", "2"}});
  const cbsearch::Table published = cbsearch::load_table("halton:dl");
  CHECK(found.family == "halton");
  CHECK(found.settings.at("depth") == "9");
  CHECK(published.rows.size() == 120);

  const cbsearch::Points points = cbsearch::generate_points(found, {{"points", "1000"}, {"start", "1"}});
  CHECK(points.values ==
        cbsearch::generate_points("halton:dl", {{"dimensions", "6"}, {"points", "1000"}, {"start", "1"}}).values);
  const std::vector<double> values = cbsearch::evaluate(points, {{"inherit", "true"}});
  CHECK(values == cbsearch::evaluate("halton:dl", {{"preset", "dong-lemieux"}, {"dimensions", "6"}}));
  for (size_t j = 0; j < 6; ++j) {
    CHECK(found.rows[j].factor == published.rows[j].factor);
    CHECK(found.rows[j].value == values[j]);
  }
}

TEST_CASE("The public interface throws invalid_argument for bad input", "[api]") {
  CHECK_THROWS_AS(cbsearch::search("halton", {{"dimensions", "3"}, {"points", "9"}, {"windw", "2"}}),
                  std::invalid_argument);
  CHECK_THROWS_AS(cbsearch::load_table("sobol"), std::invalid_argument);
  CHECK_THROWS_AS(cbsearch::evaluate(cbsearch::Points{2, {0.5, 0.5, 0.5}}), std::invalid_argument);
}

TEST_CASE("The public interface takes the recommended randomization", "[api]") {
  const auto drawn = [](const std::string& source, cbsearch::Options options) {
    options.insert({{"dimensions", "3"}, {"points", "64"}, {"seed", "5"}});
    return cbsearch::generate_points(source, options).values;
  };
  CHECK(drawn("lattice:tent", {{"randomize", "recommended"}}) ==
        drawn("lattice:tent", {{"randomize", "shift"}, {"tent", "true"}}));
  CHECK(drawn("lattice:tent", {{"randomize", "recommended"}}) != drawn("lattice:tent", {{"randomize", "shift"}}));
  CHECK(drawn("sobol:tuned", {{"randomize", "recommended"}}) == drawn("sobol:tuned", {{"randomize", "digital-shift"}}));
}
