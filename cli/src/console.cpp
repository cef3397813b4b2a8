#include "console.hpp"

#include <algorithm>
#include "platform.hpp"
#include "report/report.hpp"

namespace overlace::cli {

void Console::start_progress(ProgressDisplay::Style style) {
  const std::lock_guard lock(mutex_);
  display_.emplace(style);
  if (style == ProgressDisplay::Style::gdal && !as_json_) held_.emplace();
}

void Console::show_progress(std::string_view stage, double share) {
  const std::lock_guard lock(mutex_);
  display_.value().show(stage, share);
}

void Console::end_progress() {
  const std::lock_guard lock(mutex_);
  display_.reset();
  if (held_) write_to_stderr(*held_);
  held_.reset();
}

void Console::print(Level level, const processing::Diagnostic& diagnostic) {
  const std::string name = level == Level::error ? "error" : level == Level::warning ? "warning" : "note";
  std::string line = as_json_ ? driver::diagnostic_json(diagnostic, name)
                              : (level == Level::note ? "" : name + ": ") + diagnostic.message.text();
  // Names and causes come from files, and must neither add lines nor steer the terminal.
  std::ranges::replace_if(
      line, [](unsigned char letter) { return letter < ' '; }, ' ');
  line += '\n';
  const std::lock_guard lock(mutex_);
  if (held_) {
    *held_ += line;
    return;
  }
  if (display_) display_->clear_line();
  write_to_stderr(line);
}

}  // namespace overlace::cli
