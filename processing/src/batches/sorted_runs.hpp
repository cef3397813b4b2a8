// The rows of a job in batches, on disk. Each partition writes a run of them in the order of their features,
// and the runs are merged in the end, a page of each at a time.
#pragma once
#include "batches/batch_job.hpp"

namespace overlace::processing {

// What a partition leaves beside its rows.
struct RunSummary {
  BatchFindings findings;
  std::size_t rows = 0;
  // The most memory that the surroundings of a batch needed at once.
  std::size_t largest_weight = 0;
};

class RunWriter {
 public:
  RunWriter(const BatchJob& job, std::size_t partition, std::span<const Field> fields);

  // The features come after those of earlier calls.
  void add(const BatchRows& rows, const Excerpt& own, const Control& control);
  // The run appears in one step, so a partition may be killed, repeated, or run twice at once.
  void publish(std::size_t largest_weight);

 private:
  void end_page();

  std::string destination_;
  std::size_t page_bytes_;
  SpillFolder folder_;
  SpillWriter file_;
  RowBuffer buffer_;
  Bytes page_;
  RunSummary summary_;
};

// Of all partitions together.
RunSummary summarize_runs(const BatchJob& job);

// Visits all `rows` in at least one batch.
void merge_runs(const BatchJob& job, std::size_t rows, const BatchVisitor& visit);

}  // namespace overlace::processing
