// Sees that no two rows of a layer get the same feature id. Some formats would take both, or renumber one.
#pragma once
#include <unordered_set>

#include "layers/handles.hpp"
#include "layers/output/batches.hpp"

namespace overlace::driver {

class RowIds {
 public:
  // `earlier` is the layer that the rows join, or null. `output` is for messages.
  RowIds(OGRLayerH earlier, std::string output);

  // Throws Failure.
  void add(const EncodedRows& rows);

 private:
  std::string output_;
  // Ids mostly come in order, and then take eight bytes each.
  std::vector<std::int64_t> earlier_, ascending_;
  std::unordered_set<std::int64_t> others_;
};

}  // namespace overlace::driver
