#include "layers/output/row_ids.hpp"

#include <algorithm>

#include "layers/gdal_errors.hpp"
#include "options/common_options.hpp"

namespace overlace::driver {

RowIds::RowIds(OGRLayerH earlier, std::string output) : output_(std::move(output)) {
  if (!earlier) return;
  GdalErrors errors;
  OGR_L_ResetReading(earlier);
  while (const FeaturePtr feature{OGR_L_GetNextFeature(earlier)})
    earlier_.push_back(OGR_F_GetFID(feature.get()));
  OGR_L_ResetReading(earlier);
  errors.check(true, "cannot read the feature ids of " + output_);
  std::ranges::sort(earlier_);
}

void RowIds::add(const EncodedRows& rows) {
  for (const EncodedRows::Row& row : rows.rows) {
    if (std::ranges::binary_search(earlier_, row.id))
      throw Failure(
          code::append_mismatch,
          "cannot append to {output}: it already has a feature with the id {feature}; leave out {option}",
          output_, row.id, option::preserve_fid);
    if (ascending_.empty() || row.id > ascending_.back())
      ascending_.push_back(row.id);
    else if (std::ranges::binary_search(ascending_, row.id) || !others_.insert(row.id).second)
      throw Failure(code::cannot_write,
                    "cannot write {output}: two rows have the feature id {feature}; leave out {option}",
                    output_, row.id, option::preserve_fid);
  }
}

}  // namespace overlace::driver
