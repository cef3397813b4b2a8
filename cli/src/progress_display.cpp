#include "progress_display.hpp"

#include <cstdio>
#include <string>
#include <utility>

namespace overlace::cli {
namespace {

constexpr int progress_steps = 40;

}  // namespace

void ProgressDisplay::clear_line() {
  if (!std::exchange(line_is_open_, false)) return;
  if (style_ == Style::bar) {
    std::fprintf(stderr, "\r%*s\r", progress_steps + 20, "");
  } else {
    std::fputc('\n', stderr);
  }
}

void ProgressDisplay::show(std::string_view stage, double share) {
  const int done = static_cast<int>(share * progress_steps);
  if (style_ == Style::gdal) {
    for (; ticks_ <= done; ++ticks_) {
      std::fputs(ticks_ % 4 ? "." : std::to_string(ticks_ / 4 * 10).c_str(), stderr);
      line_is_open_ = ticks_ < progress_steps;
      if (!line_is_open_) std::fputs(" - done.\n", stderr);
    }
  } else if (const auto now = std::chrono::steady_clock::now();
             style_ == Style::bar && now - drawn_ > std::chrono::milliseconds(100)) {
    drawn_ = now;
    line_is_open_ = true;
    std::fprintf(stderr, "\r%-10s [%-*s] %3.0f%%", std::string(stage).c_str(), progress_steps,
                 std::string(done, '=').c_str(), 100 * share);
  }
}

}  // namespace overlace::cli
