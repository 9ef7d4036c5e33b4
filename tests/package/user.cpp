#include <cbsearch/cbsearch.hpp>
#include <iostream>

int main() {
  const cbsearch::Table table = cbsearch::search("halton", {{"preset", "dong-lemieux"}});
  std::cout << table.csv;

  const cbsearch::Points points = cbsearch::generate_points("halton:gain", {{"dimensions", "8"}, {"points", "500"}});
  std::cerr << cbsearch::load_table("halton:max").rows.size() << " rows; value " << cbsearch::evaluate(points).back()
            << "\n";
}
