// The fields of a line of delimited text, and the numbers in them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace cbs {

using Fields = std::vector<std::string_view>;

/// Best judged by the last line, since titles come first. A space stands for any run of blanks.
char find_delimiter(std::string_view line);
/// Without quotes, a closing comment, and empty fields at the end.
void split_fields(std::string_view line, char delimiter, Fields& fields);

/// Also with a decimal comma, with Fortran's D for an exponent, or as a fraction such as 1/9.
std::optional<double> field_number(std::string_view field);
/// Whether it stands for a value that was lost, as NA or #DIV/0! do.
bool is_lost_value(std::string_view field);

}  // namespace cbs
