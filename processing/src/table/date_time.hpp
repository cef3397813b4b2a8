// Dates and times of day as a calendar and a clock give them.
#pragma once
#include <cstdint>
#include <string>

namespace overlace::processing {

// Files hold impossible ones too, such as 0000-00-00, so the numbers may be out of their usual ranges.
struct DateTime {
  static constexpr std::int16_t unknown_zone = INT16_MIN, local_zone = INT16_MIN + 1;

  int year = 1970, month = 1, day = 1;
  int hour = 0, minute = 0, microsecond = 0;  // of the minute
  std::int16_t zone = unknown_zone;           // minutes east of Greenwich

  bool has_offset() const { return zone > local_zone; }
  friend bool operator==(const DateTime&, const DateTime&) = default;
};

inline constexpr std::int64_t microseconds_per_minute = 60'000'000;
inline constexpr std::int64_t microseconds_per_day = 86'400'000'000;

// Since the start of 1970 on the value's own clock, whatever its zone.
std::int64_t to_microseconds(const DateTime& value);
DateTime from_microseconds(std::int64_t microseconds);
// The same in UTC. A value without an offset is taken to be in UTC already.
inline std::int64_t to_utc_microseconds(const DateTime& value) {
  return to_microseconds(value) - (value.has_offset() ? value.zone * microseconds_per_minute : 0);
}

// As in ISO 8601. A time has milliseconds, unless it is `brief` and they are 0.
std::string date_text(const DateTime& value);
std::string time_text(const DateTime& value, bool brief);

}  // namespace overlace::processing
