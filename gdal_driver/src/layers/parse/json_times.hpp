// GDAL takes JSON text such as "12/3/4" or "1:25" for a date or a time, and so changes it.
#pragma once
#include <span>
#include <string>
#include <string_view>

namespace overlace::driver {

// Whether it is a date, a time or both in ISO 8601, and no finer than a millisecond.
bool is_exact_time(std::string_view text);

// Looks through JSON, in pieces of any size, for other text under the given keys.
class JsonTimeCheck {
 public:
  explicit JsonTimeCheck(std::span<const std::string> keys) : keys_(keys) {}

  void feed(std::string_view piece);
  bool found_other_text() const { return found_; }

 private:
  std::span<const std::string> keys_;
  std::string text_;  // the last string, with its escapes
  bool in_string_ = false, escaped_ = false, is_watched_value_ = false, found_ = false;
};

}  // namespace overlace::driver
