// Shares threads among jobs of very different sizes.
#pragma once
#include <numeric>

#include "overlace/internal/parallel.hpp"

namespace overlace::detail {

// Calls run(job, its control) for each job, whose size is about its number of vertices. A job that would keep
// the other threads waiting gets them all, and the rest run side by side on one each.
template <class Run>
void share_jobs(const std::vector<std::size_t>& sizes, const Control& control, const Run& run) {
  if (sizes.size() == 1) return run(0, control);
  Workers workers(control);
  const std::size_t total = std::accumulate(sizes.begin(), sizes.end(), std::size_t{1});
  const auto is_large = [&](std::size_t job) {
    return sizes[job] > 50'000 && sizes[job] > total / 2 / workers.count();
  };
  std::atomic<std::size_t> done = 0;
  const auto run_job = [&](std::size_t job) {
    Control own{is_large(job) ? control.threads : 1};
    if (control.progress) {
      own.progress = [&](double share) {
        workers.report_progress((double(done) + share * double(sizes[job])) / double(total));
        return true;
      };
    }
    run(job, own);
    workers.report_progress(double(done += sizes[job]) / double(total));
  };
  for (std::size_t job = 0; job < sizes.size(); ++job)
    if (is_large(job)) run_job(job);
  workers.for_each(sizes.size(), total < 4000 ? sizes.size() : sizes.size() / 512 + 1, [&](std::size_t job) {
    if (!is_large(job)) run_job(job);
  });
}

}  // namespace overlace::detail
