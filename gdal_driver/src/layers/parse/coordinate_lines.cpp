#include "layers/parse/coordinate_lines.hpp"

#include <algorithm>

#include "layers/names.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {

void CoordinateLines::feed(std::string_view piece) {
  for (const char c : piece) {
    if (c != '\n' && c != '\r') {
      pending_ += c;
      continue;
    }
    take(pending_);
    pending_.clear();
  }
}

bool CoordinateLines::finish() {
  take(pending_);
  return !trim(pending_).empty() && last_has_numbers_;
}

bool CoordinateLines::only_last_is_open() const {
  return run_ > 0 && closed_runs_ > 0 && open_runs_ == 0 && (run_ == 1 || run_last_ != run_first_);
}

void CoordinateLines::take(std::string_view line) {
  line = trim(line);
  if (line.empty()) return;
  const bool is_point = same_name(line.substr(0, 6), "point ");
  if (is_point) line = trim(line.substr(6));
  last_has_numbers_ = line.find_first_of("0123456789+-.") == 0;
  std::size_t numbers = 0;
  std::string_view last;
  for (std::string_view rest = line; last_has_numbers_ && !rest.empty(); ++numbers) {
    last = rest.substr(0, rest.find_first_of(" \t"));
    rest = trim(rest.substr(last.size()));
  }
  awaits_coordinates_ = !last_has_numbers_ && (awaits_coordinates_ || line.starts_with("# @D"));

  // A few vertices do not show what is usual.
  const std::size_t digits = std::min(last.find('.'), last.size());
  last_is_stunted_ =
      last_has_numbers_ && vertices_ >= 8 && (numbers < fewest_numbers_ || digits < fewest_digits_);
  // In a MIF file, a lone number counts the vertices that follow.
  if (numbers >= 2) {
    ++vertices_;
    fewest_numbers_ = std::min(fewest_numbers_, numbers);
    fewest_digits_ = std::min(fewest_digits_, digits);
  }
  if (numbers >= 2 && !is_point) {
    if (run_++ == 0) run_first_ = line;
    run_last_ = line;
  } else if (run_ > 0) {
    ++(run_ > 1 && run_first_ == run_last_ ? closed_runs_ : open_runs_);
    run_ = 0;
  }
}

}  // namespace overlace::driver
