// An overlay's result, as it is handed to whoever gives a second opinion on it.
#pragma once
#include <functional>

#include "partitioning/overlay_query.hpp"
#include "table/table.hpp"

namespace overlace::processing {

struct ResultUnderTest {
  std::span<const Table> tables;
  const OverlayOptions& options;
  ResultKind kind = ResultKind::selection;
  Selection selection = {};
  // As the functions of Rows.
  std::size_t rows = 0;
  std::function<std::span<const FeatureIndex>(std::size_t row, std::size_t layer)> features;
  std::function<void(std::size_t row, Layer& out)> trace;
};

}  // namespace overlace::processing
