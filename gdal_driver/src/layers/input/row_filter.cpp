#include "layers/input/row_filter.hpp"

#include <ogr_feature.h>

namespace overlace::driver {

RowFilter::RowFilter(std::span<const Field> fields, const Input& input) {
  if (input.where.empty()) return;
  auto* definition = new OGRFeatureDefn();
  for (const Field& field : fields)
    definition->AddFieldDefn(OGRFieldDefn::FromHandle(field_definition(field).get()));
  feature_.reset(OGR_F_Create(OGRFeatureDefn::ToHandle(definition)));  // which now owns the definition
  query_ = std::make_unique<OGRFeatureQuery>();
  GdalErrors errors;
  if (query_->Compile(definition, input.where.c_str()) != OGRERR_NONE) refuse_filter(input, errors.take());
}

RowFilter::~RowFilter() = default;

bool RowFilter::accepts(GIntBig id, std::span<const OGRField> cells) {
  if (!query_) return true;
  OGRFeature* feature = OGRFeature::FromHandle(feature_.get());
  feature->SetFID(id);
  for (std::size_t i = 0; i < cells.size(); ++i) feature->SetField(static_cast<int>(i), &cells[i]);
  return query_->Evaluate(feature);
}

}  // namespace overlace::driver
