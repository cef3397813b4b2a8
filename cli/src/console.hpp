// Standard error: the progress of a job, and its messages as they arise.
#pragma once
#include <mutex>

#include "diagnostics/errors.hpp"
#include "progress_display.hpp"

namespace overlace::cli {

enum class Level { error, warning, note };

// Safe to use from several threads.
class Console {
 public:
  explicit Console(bool as_json) : as_json_(as_json) {}

  void start_progress(ProgressDisplay::Style style);
  void show_progress(std::string_view stage, double share);
  void end_progress();
  void print(Level level, const processing::Diagnostic& diagnostic);

 private:
  bool as_json_;
  std::mutex mutex_;
  std::optional<ProgressDisplay> display_;
  // A program that reads GDAL's kind of progress expects it on one line, so lines wait here until that ends.
  std::optional<std::string> held_;
};

}  // namespace overlace::cli
