// Reads the results of all parts as lots of rows that fit in memory, and joins the rows that span parts.
#pragma once
#include "parts/plan.hpp"
#include "parts/result_file.hpp"

namespace overlace::driver {

struct LotOrder {
  Answer answer;
  std::size_t bytes_per_row;  // that the values of a row's features will take
  // Told a lot's features in a layer. If it returns true it has sorted them and dropped the repeats, and
  // the rows get their positions there in place of their numbers.
  std::function<bool(std::size_t layer, std::vector<FeatureIndex>& features)> renumber;
  // Told, before the first lot, the bytes that the largest will need.
  std::function<void(std::size_t bytes)> expect;
};

// Calls visit(rows, share before them, share after them) for each lot, which is empty only if it is the
// only one. Each lot has the dimensions of the whole answer.
void read_lots(const Plan& plan, std::span<const ResultBlock> blocks, const LotOrder& order,
               const std::function<void(const Rows&, double, double)>& visit);

}  // namespace overlace::driver
