// An attribute filter in OGR's SQL, for rows that no driver filters.
#pragma once
#include "layers/input/feed.hpp"

class OGRFeatureQuery;

namespace overlace::driver {

class RowFilter {
 public:
  // Throws UsageError if input.where does not suit the fields.
  RowFilter(std::span<const Field> fields, const Input& input);
  ~RowFilter();

  bool accepts(GIntBig id, std::span<const OGRField> cells);

 private:
  FeaturePtr feature_;
  std::unique_ptr<OGRFeatureQuery> query_;
};

}  // namespace overlace::driver
