#include "overlace/internal/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#ifdef OVERLACE_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace overlace::detail {
namespace {

// ThreadSanitizer cannot see how oneTBB orders work, so it is told, and this file is not instrumented.
struct Handover {
#ifdef OVERLACE_THREAD_SANITIZER
  void give() { __tsan_release(this); }
  void take() { __tsan_acquire(this); }
#else
  void give() {}
  void take() {}
#endif
};

}  // namespace

struct Workers::Arena {
  tbb::task_arena threads;
};

Workers::Workers(const Control& control) : control_(control) {}
Workers::~Workers() = default;

unsigned Workers::count() const {
  if (control_.threads == 1) return 1;
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  return control_.threads ? std::min(control_.threads, cores) : cores;
}

void Workers::share_blocks(std::size_t items, std::size_t grain,
                           const std::function<void(std::size_t, std::size_t)>& body) {
  const std::size_t blocks = block_count(items, grain);
  const auto run = [&](std::size_t block) {
    poll();
    body(block * grain, std::min(items, (block + 1) * grain));
  };
  if (!arena_ && count() == 1) {
    for (std::size_t block = 0; block < blocks; ++block) run(block);
    return;
  }
  if (!arena_) arena_.reset(new Arena{tbb::task_arena(static_cast<int>(count()))});
  // Isolated, so that a failure elsewhere never makes this loop return with blocks left undone.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  Handover start, finish;
  std::exception_ptr failure;
  const auto run_shared = [&](std::size_t block) {
    start.take();
    try {
      run(block);
    } catch (...) {
      if (context.cancel_group_execution()) failure = std::current_exception();
    }
    finish.give();
  };
  start.give();
  arena_->threads.execute(
      [&] { tbb::parallel_for(std::size_t{0}, blocks, run_shared, tbb::simple_partitioner(), context); });
  finish.take();
  if (failure) std::rethrow_exception(failure);
}

void Workers::report() {
  if (const std::unique_lock lock(reporting_, std::try_to_lock); lock && !cancelled_) {
    reported_ = std::max(reported_, share_.load(std::memory_order_relaxed));
    cancelled_ = !control_.progress(reported_);
  }
  if (cancelled_) throw Cancelled();
}

}  // namespace overlace::detail
