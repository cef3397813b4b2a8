#pragma once
#include <cpl_json.h>

#include <functional>

namespace overlace::driver {

template <class Items, class Convert = std::identity>
CPLJSONArray json_array(const Items& items, const Convert& convert = {}) {
  CPLJSONArray array;
  for (const auto& item : items) array.Add(convert(item));
  return array;
}

// Without GDAL's backslash before each slash.
inline std::string json_text(const CPLJSONObject& json, CPLJSONObject::PrettyFormat style) {
  std::string text;
  bool escaped = false;
  for (const char letter : json.Format(style)) {
    if (letter == '/' && escaped) text.pop_back();
    escaped = letter == '\\' && !escaped;
    text += letter;
  }
  return text;
}

// Indented, as a whole file.
inline std::string json_text(const CPLJSONObject& json) {
  return json_text(json, CPLJSONObject::PrettyFormat::Pretty) + '\n';
}

}  // namespace overlace::driver
