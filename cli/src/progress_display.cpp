#include "progress_display.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>

#include "platform.hpp"

namespace overlace::cli {
namespace {

constexpr int progress_steps = 40;

}  // namespace

void ProgressDisplay::clear_line() {
  if (!std::exchange(line_is_open_, false)) return;
  write_to_stderr(style_ == Style::bar ? fmt::format("\r{:{}}\r", "", progress_steps + 20) : "\n");
}

void ProgressDisplay::show(std::string_view stage, double share) {
  const int done = static_cast<int>(share * progress_steps);
  if (style_ == Style::gdal) {
    for (; ticks_ <= done; ++ticks_) {
      write_to_stderr(ticks_ % 4 ? "." : std::to_string(ticks_ / 4 * 10));
      line_is_open_ = ticks_ < progress_steps;
      if (!line_is_open_) write_to_stderr(" - done.\n");
    }
  } else if (const auto now = std::chrono::steady_clock::now();
             style_ == Style::bar && now - drawn_ > std::chrono::milliseconds(100)) {
    drawn_ = now;
    line_is_open_ = true;
    write_to_stderr(
        fmt::format("\r{:10} [{:{}}] {:3.0f}%", stage, std::string(done, '='), progress_steps, 100 * share));
  }
}

}  // namespace overlace::cli
