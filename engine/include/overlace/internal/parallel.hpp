// Threads, progress and cancelling. The only place that knows the thread library.
#pragma once
#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>

#include "overlace/control.hpp"

namespace overlace::detail {

// The threads and the progress of one computation. Starts nothing until work is worth sharing.
class Workers {
 public:
  explicit Workers(const Control& control = {});
  ~Workers();

  unsigned count() const;

  // Calls body(begin, end) on consecutive blocks of `grain` items, and rethrows what a call throws.
  // Blocks do not depend on the number of threads, so begin / grain can index their results.
  template <class Body>
  void for_blocks(std::size_t items, std::size_t grain, const Body& body) {
    if (items > grain) return share_blocks(items, grain, std::cref(body));
    if (items > 0) body(std::size_t{0}, items);
  }

  template <class Body>
  void for_each(std::size_t items, std::size_t grain, const Body& body) {
    for_blocks(items, grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) body(i);
    });
  }

  // Sorts blocks side by side and merges them. `less` must be a total order for a repeatable result.
  template <class Items, class Less>
  void sort(Items& items, const Less& less) {
    const std::size_t size = items.size();
    const auto at = [&](std::size_t i) { return items.begin() + static_cast<std::ptrdiff_t>(i); };
    std::size_t grain = 1 << 15;
    for_blocks(size, grain, [&](std::size_t begin, std::size_t end) { std::sort(at(begin), at(end), less); });
    for (; grain < size; grain *= 2) {
      for_blocks(size, 2 * grain, [&](std::size_t begin, std::size_t end) {
        std::inplace_merge(at(begin), at(std::min(begin + grain, end)), at(end), less);
      });
    }
  }

  // Records the share done, and polls.
  void report_progress(double share) {
    share_.store(share, std::memory_order_relaxed);
    poll();
  }
  // Reports progress and throws Cancelled if asked to. Shared loops poll; long serial ones must.
  void poll() {
    if (control_.progress) report();
  }

 private:
  struct Arena;
  void share_blocks(std::size_t items, std::size_t grain,
                    const std::function<void(std::size_t, std::size_t)>& body);
  void report();

  Control control_;
  std::atomic<double> share_ = 0;
  double reported_ = 0;
  std::atomic<bool> cancelled_ = false;
  std::mutex reporting_;
  std::unique_ptr<Arena> arena_;
};

inline std::size_t block_count(std::size_t items, std::size_t grain) { return (items + grain - 1) / grain; }

}  // namespace overlace::detail
