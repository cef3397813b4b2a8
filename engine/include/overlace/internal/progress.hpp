// Sharing out a Control among the steps of a computation.
#pragma once
#include "overlace/control.hpp"

namespace overlace {

// A control whose 0 to 1 is `from` to `to` of the whole.
inline Control share_of(const Control& whole, double from, double to) {
  if (!whole.progress) return whole;
  return {whole.threads, [=](double share) { return whole.progress(from + share * (to - from)); }};
}

// Tells the share done, and throws Cancelled if asked to.
inline void report_progress(const Control& control, double share) {
  if (control.progress && !control.progress(share)) throw Cancelled();
}

}  // namespace overlace
