#include "ogr/result_layer.hpp"

#include "layers/cells.hpp"
#include "layers/crs.hpp"
#include "layers/domains.hpp"
#include "layers/handles.hpp"
#include "overlace/internal/wkb.hpp"

namespace overlace::driver {

ResultLayer::ResultLayer(const std::string& name, MemoryTable table, GDALDataset& owner)
    : table_(std::move(table)), definition_(new OGRFeatureDefn(name.c_str())) {
  SetDescription(name.c_str());
  definition_->Reference();
  definition_->SetGeomType(ogr_type(table_.schema.type));
  if (table_.schema.crs)
    definition_->GetGeomFieldDefn(0)->SetSpatialRef(
        const_cast<OGRSpatialReference*>(definition_of(table_.schema.crs)));
  for (const Field& field : table_.schema.fields) {
    const FieldPtr added = field_definition(field);
    if (field.domain) OGR_Fld_SetDomainName(added.get(), add_domain(&owner, field).c_str());
    definition_->AddFieldDefn(OGRFieldDefn::FromHandle(added.get()));
  }
  for (std::size_t row = 0; row < table_.ids.size(); ++row) row_of_id_.emplace(table_.ids[row], row);

  std::vector<Box> boxes;
  Layer shape;
  for (std::uint32_t row = 0; row < table_.size(); ++row) {
    if (table_.wkb(row).empty()) continue;
    shape.clear();
    read_wkb(table_.wkb(row), shape);
    extent_.add(boxes.emplace_back(shape.bounds(0)));
    indexed_rows_.push_back(row);
  }
  index_.emplace(boxes);
}

int ResultLayer::TestCapability(const char* capability) OVERLACE_GETTER {
  const auto is = [&](const char* name) { return EQUAL(capability, name); };
  if (is(OLCFastFeatureCount) || is(OLCFastSetNextByIndex)) return !is_filtered();
  return is(OLCRandomRead) || is(OLCFastSpatialFilter) || is(OLCFastGetExtent) || is(OLCStringsAsUTF8) ||
         is(OLCMeasuredGeometries) || is(OLCZGeometries);
}

// OGR calls this whenever a filter changes.
void ResultLayer::ResetReading() {
  candidates_.reset();
  next_ = 0;
}

std::unique_ptr<OGRFeature> ResultLayer::feature_at(std::size_t row) const {
  auto feature = std::make_unique<OGRFeature>(definition_.get());
  feature->SetFID(table_.schema.has_ids ? table_.ids[row] : static_cast<GIntBig>(row) + 1);
  CellReader cell_of;
  for (std::size_t i = 0; i < table_.columns.size(); ++i) {
    const OGRField cell = cell_of(table_.columns[i], row);
    feature->SetField(static_cast<int>(i), &cell);
  }
  if (const std::span<const unsigned char> wkb = table_.wkb(row); !wkb.empty()) {
    OGRGeometry* geometry = nullptr;
    auto* crs = const_cast<OGRSpatialReference*>(definition_of(table_.schema.crs));
    if (OGRGeometryFactory::createFromWkb(wkb.data(), crs, &geometry, wkb.size()) != OGRERR_NONE)
      throw std::bad_alloc();
    feature->SetGeometryDirectly(geometry);
  }
  return feature;
}

std::optional<std::size_t> ResultLayer::next_row() {
  if (!m_poFilterGeom) return next_ < table_.size() ? std::optional(next_++) : std::nullopt;
  if (!candidates_) {
    const OGREnvelope& filter = m_sFilterEnvelope;
    const Box window{{filter.MinX, filter.MinY}, {filter.MaxX, filter.MaxY}};
    std::vector<std::uint32_t> rows;
    for (const std::uint32_t item : index_->meeting(window)) rows.push_back(indexed_rows_[item]);
    candidates_ = std::move(rows);
  }
  if (next_ >= candidates_->size()) return std::nullopt;
  return (*candidates_)[next_++];
}

OGRFeature* ResultLayer::GetNextFeature() try {
  while (const std::optional<std::size_t> row = next_row()) {
    std::unique_ptr<OGRFeature> feature = feature_at(*row);
    if (m_poAttrQuery && !m_poAttrQuery->Evaluate(feature.get())) continue;
    if (!m_poFilterGeom || FilterGeometry(feature->GetGeometryRef())) return feature.release();
  }
  return nullptr;
} catch (const std::bad_alloc&) {
  CPLError(CE_Failure, CPLE_OutOfMemory, "out of memory");
  return nullptr;
}

OGRFeature* ResultLayer::GetFeature(GIntBig id) try {
  if (table_.schema.has_ids) {
    const auto found = row_of_id_.find(id);
    return found == row_of_id_.end() ? nullptr : feature_at(found->second).release();
  }
  return id >= 1 && id <= static_cast<GIntBig>(table_.size()) ? feature_at(id - 1).release() : nullptr;
} catch (const std::bad_alloc&) {
  CPLError(CE_Failure, CPLE_OutOfMemory, "out of memory");
  return nullptr;
}

OGRErr ResultLayer::SetNextByIndex(GIntBig index) {
  if (is_filtered()) return OGRLayer::SetNextByIndex(index);
  next_ = index < 0 ? table_.size() : static_cast<std::size_t>(index);
  return next_ < table_.size() ? OGRERR_NONE : OGRERR_NON_EXISTING_FEATURE;
}

GIntBig ResultLayer::GetFeatureCount(int force) {
  return is_filtered() ? OGRLayer::GetFeatureCount(force) : static_cast<GIntBig>(table_.size());
}

OGRErr ResultLayer::whole_extent(OGREnvelope* extent) const {
  if (extent_.empty()) return OGRERR_FAILURE;
  *extent = {};
  extent->Merge(extent_.min.x, extent_.min.y);
  extent->Merge(extent_.max.x, extent_.max.y);
  return OGRERR_NONE;
}

}  // namespace overlace::driver
