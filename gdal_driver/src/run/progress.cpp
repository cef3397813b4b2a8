#include "run/progress.hpp"

#include <algorithm>

namespace overlace::driver {

Control Stages::begin(const std::string& name, double from, double to) {
  end();
  times_.push_back({name, 0});
  Control whole{.threads = threads_};
  if (listener_) {
    whole.progress = [this, name](double share) {
      return listener_(name, furthest_ = std::max(furthest_, share));
    };
  }
  report_progress(whole, from);
  return share_of(whole, from, to);
}

std::vector<StageTime> Stages::end() {
  const auto now = std::chrono::steady_clock::now();
  if (!times_.empty()) times_.back().seconds += std::chrono::duration<double>(now - start_).count();
  start_ = now;
  return times_;
}

}  // namespace overlace::driver
