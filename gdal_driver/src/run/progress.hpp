// The stages of a job: their share of its progress, and their time.
#pragma once
#include <chrono>

#include "overlace/internal/progress.hpp"
#include "report/report.hpp"

namespace overlace::driver {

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
