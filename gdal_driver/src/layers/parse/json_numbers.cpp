#include "layers/parse/json_numbers.hpp"

#include <fmt/core.h>

#include "layers/parse/csv_records.hpp"

namespace overlace::driver {

void JsonNumberShortener::feed(std::string_view text, std::string& out) {
  if (text.empty()) end_number(out);
  for (const char c : text) {
    const bool continues = !number_.empty() && (c == '.' || c == 'e' || c == 'E' || c == '+');
    if (!in_string_ && ((c >= '0' && c <= '9') || c == '-' || continues)) {
      number_ += c;
      continue;
    }
    end_number(out);
    out += c;
    if (c == '"' && !escaped_) in_string_ = !in_string_;
    escaped_ = in_string_ && c == '\\' && !escaped_;
  }
}

void JsonNumberShortener::end_number(std::string& out) {
  // Integers stay as they are, and reals must still look like reals.
  const auto is_real = [](const std::string& text) { return text.find_first_of(".eE") != std::string::npos; };
  if (const auto value = number_.size() > 17 && is_real(number_) ? plain_real(number_) : std::nullopt) {
    number_ = fmt::format("{}", *value);
    if (!is_real(number_)) number_ += ".0";
  }
  out += number_;
  number_.clear();
}

}  // namespace overlace::driver
