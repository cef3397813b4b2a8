// The stages of a job: their share of its progress, and their time.
#pragma once
#include <chrono>

#include "overlace/control.hpp"
#include "run/report.hpp"

namespace overlace::driver {

// A control whose 0 to 1 is `from` to `to` of the whole.
inline Control part_of(const Control& whole, double from, double to) {
  if (!whole.progress) return whole;
  return {whole.threads, [=](double share) { return whole.progress(from + share * (to - from)); }};
}

// Tells the share done, and throws Cancelled if asked to.
inline void reach(const Control& control, double share) {
  if (control.progress && !control.progress(share)) throw Cancelled();
}

class Stages {
 public:
  using Listener = std::function<bool(std::string_view stage, double share)>;
  Stages(Listener listener, unsigned threads) : listener_(std::move(listener)), threads_(threads) {}

  // Ends the stage before. The new one takes the job's progress from `from` to `to`.
  Control begin(const std::string& name, double from, double to);
  // Ends the last stage.
  std::vector<StageTime> end();

 private:
  Listener listener_;
  unsigned threads_;
  double furthest_ = 0;
  std::vector<StageTime> times_;
  std::chrono::steady_clock::time_point start_;
};

}  // namespace overlace::driver
