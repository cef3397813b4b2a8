#include "layers/parse/json_times.hpp"

#include <algorithm>

namespace overlace::driver {
namespace {

// In the pattern, 9 stands for any digit.
bool take_pattern(std::string_view& text, std::string_view pattern) {
  const auto fits = [](char wanted, char c) { return wanted == '9' ? c >= '0' && c <= '9' : c == wanted; };
  if (!std::ranges::equal(pattern, text.substr(0, pattern.size()), fits)) return false;
  text.remove_prefix(pattern.size());
  return true;
}

bool take_clock(std::string_view& text) {
  if (!take_pattern(text, "99:99:99")) return false;
  if (take_pattern(text, ".999") || take_pattern(text, ".99") || take_pattern(text, ".9"))
    while (take_pattern(text, "0")) continue;
  return true;
}

}  // namespace

bool is_exact_time(std::string_view text) {
  if (take_clock(text)) return text.empty();
  if (!take_pattern(text, "9999-99-99")) return false;
  if (text.empty()) return true;
  if (!(take_pattern(text, "T") || take_pattern(text, " ")) || !take_clock(text)) return false;
  if (!take_pattern(text, "+99") && !take_pattern(text, "-99")) return text.empty() || text == "Z";
  return text.empty() || text == ":00" || text == ":15" || text == ":30" || text == ":45";
}

void JsonTimeCheck::feed(std::string_view piece) {
  for (const char c : piece) {
    if (in_string_ && (escaped_ || c != '"')) {
      escaped_ = !escaped_ && c == '\\';
      text_ += c;
    } else if (c == '"') {
      in_string_ = !in_string_;
      if (in_string_) text_.clear();
      // GDAL reads empty text among dates as NULL, which is what it stands for.
      if (!in_string_ && is_watched_value_) found_ |= !text_.empty() && !is_exact_time(text_);
    } else if (c == ':') {
      // A key with an escape could be any.
      is_watched_value_ = text_.find('\\') != std::string::npos || std::ranges::count(keys_, text_) > 0;
    } else if (c == ',' || c == '{' || c == '[') {
      is_watched_value_ = false;
    }
  }
}

}  // namespace overlace::driver
