// Reads the results of all partitions as batches of rows that fit in memory, and joins the rows that span
// partitions.
#pragma once
#include "partitioning/plan.hpp"
#include "partitioning/result_file.hpp"

namespace overlace::processing {

struct BatchOrder {
  RowRole role;
  unsigned dimensions;        // of the whole result, which each batch then reports
  std::size_t bytes_per_row;  // that the values of a row's features will take
  // Told a batch's features in a layer. If it returns true it has sorted them and dropped the repeats, and
  // the rows get their positions there in place of their numbers.
  std::function<bool(std::size_t layer, std::vector<FeatureIndex>& features)> renumber;
  // Told, before the first batch, the bytes that the largest will need.
  std::function<void(std::size_t bytes)> expect;
};

// Bit d is set if some row has a shape of dimension d.
unsigned dimensions_of(const Plan& plan, std::span<const ResultBlock> blocks, RowRole role);

// Calls visit(rows, share before them, share after them) for each batch, which is empty only if it is the
// only one.
void read_batches(const Plan& plan, std::span<const ResultBlock> blocks, const BatchOrder& order,
                  const std::function<void(const Rows&, double, double)>& visit);

}  // namespace overlace::processing
