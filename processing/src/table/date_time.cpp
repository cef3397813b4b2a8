#include "table/date_time.hpp"

#include <fmt/core.h>

#include <chrono>

namespace overlace::processing {

std::int64_t to_microseconds(const DateTime& value) {
  using namespace std::chrono;
  // The calendar is defined only for real months, but lets days run on.
  const month real_month(value.month >= 1 && value.month <= 12 ? static_cast<unsigned>(value.month) : 1U);
  const sys_days date = sys_days(year(value.year) / real_month / 1) + days(value.day - 1);
  return microseconds(date.time_since_epoch() + hours(value.hour) + minutes(value.minute)).count() +
         value.microsecond;
}

DateTime from_microseconds(std::int64_t count) {
  using namespace std::chrono;
  const days whole_days = floor<days>(microseconds(count));
  const year_month_day date{sys_days(whole_days)};
  const microseconds of_day = microseconds(count) - whole_days;
  return {static_cast<int>(date.year()),
          static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day())),
          static_cast<int>(of_day / hours(1)),
          static_cast<int>(of_day % hours(1) / minutes(1)),
          static_cast<int>((of_day % minutes(1)).count())};
}

std::string date_text(const DateTime& value) {
  return fmt::format("{:04}-{:02}-{:02}", value.year, value.month, value.day);
}

std::string time_text(const DateTime& value, bool brief) {
  const int milliseconds = value.microsecond / 1000;
  std::string text = fmt::format("{:02}:{:02}:{:02}", value.hour, value.minute, milliseconds / 1000);
  if (!brief || milliseconds % 1000 != 0) text += fmt::format(".{:03}", milliseconds % 1000);
  if (!value.has_offset()) return text;
  if (value.zone == 0) return text + 'Z';
  const int offset = std::abs(value.zone);
  return text + fmt::format("{}{:02}:{:02}", value.zone < 0 ? '-' : '+', offset / 60, offset % 60);
}

}  // namespace overlace::processing
