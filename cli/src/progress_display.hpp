// Progress on standard error.
#pragma once
#include <chrono>
#include <string_view>

namespace overlace::cli {

class ProgressDisplay {
 public:
  enum class Style {
    none,
    bar,   // redrawn in place, and wiped at the end
    gdal,  // 0...10...20 ... 100 - done.
  };
  explicit ProgressDisplay(Style style) : style_(style) {}
  ~ProgressDisplay() { clear_line(); }
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;

  void show(std::string_view stage, double share);
  // Leaves the cursor at the start of an empty line.
  void clear_line();

 private:
  Style style_;
  int ticks_ = 0;
  bool line_is_open_ = false;
  std::chrono::steady_clock::time_point drawn_ = std::chrono::steady_clock::now();
};

}  // namespace overlace::cli
