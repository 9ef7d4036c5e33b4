#include "integration/scale.hpp"

#include <cmath>

#include "integration/integrands/integrand.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {

Scale::Scale(Settings& settings) : normal_(parse_switch(settings.find("normal").value_or("false"), "--normal")) {
  if (settings.has("lower") || settings.has("upper")) {
    if (normal_) refuse("normal variables have no bounds; leave out --normal, or --lower and --upper");
    const auto read = [&](const std::string& key, const char* fallback, std::vector<double>& bounds) {
      const std::string list = settings.find(key).value_or(fallback);
      for (const std::string_view item : split(list)) bounds.push_back(parse_real(item, flag_name(key)));
      if (bounds.empty()) refuse("{} takes one number, or one for each coordinate", flag_name(key));
    };
    read("lower", "0", lower_);
    read("upper", "1", upper_);
    if (lower_.size() == 1) lower_.resize(upper_.size(), double{lower_[0]});
    if (upper_.size() == 1) upper_.resize(lower_.size(), double{upper_[0]});
  }
  for (const char* key : {"lower", "upper", "normal"}) settings.erase(key);
}

void Scale::require(size_t dimensions) const {
  if (lower_.size() != upper_.size() || (lower_.size() > 1 && lower_.size() != dimensions)) {
    refuse("--lower and --upper take one number, or one for each of the {} coordinates", dimensions);
  }
  for (size_t j = 0; j < lower_.size(); ++j) {
    if (!(lower_[j] < upper_[j]) || !std::isfinite(upper_[j] - lower_[j]))
      refuse("--lower must be below --upper, by a finite amount; coordinate {} has {} and {}", j + 1, lower_[j],
             upper_[j]);
  }
}

void Scale::apply(std::span<double> rows) const {
  for (size_t i = 0; normal_ && i < rows.size(); ++i) rows[i] = normal_quantile(rows[i]) + 0.0;  // no -0
  for (size_t begin = 0; !lower_.empty() && begin < rows.size(); begin += lower_.size()) {
    for (size_t j = 0; j < lower_.size(); ++j) rows[begin + j] = rows[begin + j] * (upper_[j] - lower_[j]) + lower_[j];
  }
}

}  // namespace cbs
