// The balance of an overlay: the sizes that were read, and those of the rows that carry each layer's
// features.
#pragma once
#include <mutex>

#include "job/job.hpp"
#include "overlace/overlay.hpp"

namespace overlace::driver {

class Ledger {
 public:
  // Measures the job's first `carried` sources.
  Ledger(Job& job, std::size_t carried);

  // The rings of an invalid polygon do not tell its area: those of a bow-tie cancel. This measures such
  // features again, in the overlay that was made of these layers with these options.
  void measure_repairs(const Overlay& overlay, std::span<const Layer> layers, const OverlayOptions& options);
  // The sizes of some rows, by layer. Safe from several threads.
  void post(std::span<const Sizes> in_rows);
  // Into the job's report, for the kinds of geometry that each layer has.
  void record(std::span<const Kinds> kinds) const;

 private:
  Job& job_;
  std::vector<Sizes> read_, in_result_;
  std::mutex posting_;
};

}  // namespace overlace::driver
