#include "layers/parse/json_text.hpp"

#include <fmt/compile.h>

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

const char* geojson_type_name(WkbType type) {
  constexpr const char* names[] = {"",           "Point",           "LineString",   "Polygon",
                                   "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"};
  return names[static_cast<std::size_t>(type)];
}

void append_json_string(std::string_view text, std::string& out) {
  constexpr std::string_view escaped = "\"\\\b\f\n\r\t", letters = "\"\\bfnrt";
  out += '"';
  for (const char c : text) {
    if (static_cast<unsigned char>(c) >= ' ' && c != '"' && c != '\\')
      out += c;
    else if (const std::size_t which = escaped.find(c); which != std::string_view::npos)
      out += {'\\', letters[which]};
    else
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
  }
  out += '"';
}

void append_json_real(double value, std::string& out) {
  char text[32];
  char* end = fmt::format_to(text, FMT_COMPILE("{}"), value);
  out.append(text, end);
  if (std::none_of(text, end, [](char c) { return c == '.' || c == 'e'; })) out += ".0";
}

}  // namespace overlace::driver
