#include "layers/input/ogr_feed.hpp"

#include <fmt/core.h>
#include <ogr_geometry.h>

#include <algorithm>
#include <utility>

#include "layers/cells.hpp"
#include "layers/domains.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/offline.hpp"

namespace overlace::driver {
namespace {

// KML may have a ring where a line belongs, and WKB has no type for that.
bool has_bare_ring(const OGRGeometry& geometry) {
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (type == wkbLineString) return EQUAL(geometry.getGeometryName(), "LINEARRING");
  if (type != wkbGeometryCollection && type != wkbMultiLineString && type != wkbMultiCurve) return false;
  const OGRGeometryCollection& parts = *geometry.toGeometryCollection();
  return std::any_of(parts.begin(), parts.end(),
                     [](const OGRGeometry* part) { return has_bare_ring(*part); });
}

std::unique_ptr<OGRGeometry> with_rings_as_lines(const OGRGeometry& geometry) {
  if (!has_bare_ring(geometry)) return std::unique_ptr<OGRGeometry>(geometry.clone());
  if (wkbFlatten(geometry.getGeometryType()) == wkbLineString)
    return std::make_unique<OGRLineString>(*geometry.toLineString());
  auto parts = std::make_unique<OGRGeometryCollection>();
  for (const OGRGeometry* part : *geometry.toGeometryCollection())
    parts->addGeometryDirectly(with_rings_as_lines(*part).release());
  return parts;
}

}  // namespace

std::span<const unsigned char> export_wkb(OGRGeometryH geometry, std::vector<unsigned char>& buffer) {
  if (!geometry) return {};
  if (const OGRGeometry& given = *OGRGeometry::FromHandle(geometry); has_bare_ring(given))
    return export_wkb(OGRGeometry::ToHandle(with_rings_as_lines(given).get()), buffer);
  const std::size_t size = OGR_G_WkbSizeEx(geometry);
  if (buffer.size() < size) buffer.resize(size);
  OGR_G_ExportToIsoWkb(geometry, wkbNDR, buffer.data());
  return {buffer.data(), size};
}

OgrFeed::OgrFeed(OpenLayer opened, const Input& input) : opened_(std::move(opened)), input_(input) {
  describe_layer(opened_.layer, input, header);
  read_domains(opened_.dataset.get(), opened_.layer, header.fields);
  all_cells_.resize(header.fields.size());
  if (!opened_.dataset || input.confined) own_filter_.emplace(header.fields, input);
  positions_ = select_fields(input);
  if (opened_.dataset) driver_ = driver_name(opened_.dataset.get());
  if (!input.where.empty() && !own_filter_) check_filter();
}

// So that a wrong one is refused before any work. A database only objects when asked for a row.
void OgrFeed::check_filter() {
  const bool is_database = driver_ == "GPKG" || driver_ == "SQLite" || driver_ == "PostgreSQL";
  set_filters({}, is_database ? "1 = 0 AND (" + input_.where + "\n)" : input_.where);
  GdalErrors errors;
  const FeaturePtr none(is_database ? OGR_L_GetNextFeature(opened_.layer) : nullptr);
  if (errors.failed()) refuse_filter(input_, errors.take());
  set_filters({}, "");
}

void OgrFeed::set_filters(const std::optional<Box>& window, const std::string& where) {
  if (!opened_.dataset) return;
  GdalErrors errors;
  if (window)
    OGR_L_SetSpatialFilterRect(opened_.layer, window->min.x, window->min.y, window->max.x, window->max.y);
  else
    OGR_L_SetSpatialFilter(opened_.layer, nullptr);
  if (input_.where.empty() || own_filter_) return;
  if (OGR_L_SetAttributeFilter(opened_.layer, where.empty() ? nullptr : where.c_str()) != OGRERR_NONE ||
      errors.failed())
    refuse_filter(input_, errors.take());
}

std::optional<Box> OgrFeed::extent() {
  const GdalErrors errors;
  OGREnvelope box;
  if (!OGR_L_TestCapability(opened_.layer, OLCFastGetExtent) ||
      OGR_L_GetExtent(opened_.layer, &box, FALSE) != OGRERR_NONE)
    return {};
  return Box{{box.MinX, box.MinY}, {box.MaxX, box.MaxY}};
}

std::optional<std::size_t> OgrFeed::count() {
  const GdalErrors errors;
  const GIntBig count = OGR_L_TestCapability(opened_.layer, OLCFastFeatureCount)
                            ? OGR_L_GetFeatureCount(opened_.layer, FALSE)
                            : -1;
  return count < 0 ? std::nullopt : std::optional<std::size_t>(count);
}

bool OgrFeed::has_spatial_index() {
  return opened_.dataset && OGR_L_TestCapability(opened_.layer, OLCFastSpatialFilter);
}

void OgrFeed::deliver(OGRFeatureH feature, GdalErrors& errors, Collector& collector) {
  const GIntBig id = OGR_F_GetFID(feature);
  if (errors.failed()) return collector.fail(id, errors.take());
  for (std::size_t i = 0; i < all_cells_.size(); ++i) {
    const int field = static_cast<int>(i);
    all_cells_[i] =
        OGR_F_IsFieldSetAndNotNull(feature, field) ? *OGR_F_GetRawFieldRef(feature, field) : null_cell();
  }
  if (std::exchange(misread_, false)) mend_numbers_(id, all_cells_, collector);
  if (own_filter_ && !own_filter_->accepts(id, all_cells_)) return collector.poll();
  cells_.clear();
  for (const int position : positions_) cells_.push_back(all_cells_[position]);
  collector.add(id, export_wkb(stored_shape(feature), wkb_), cells_);
}

void OgrFeed::scan(const std::optional<Box>& window, Collector& collector) {
  const DefaultConfig any_size("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
  const Offline offline(opened_.offline, header.name, collector.notes());
  // Without an index, OGR's filter only adds a slow test that fails on invalid shapes.
  const bool by_window = window && !window->empty() && has_spatial_index();
  const bool whole = !by_window && input_.where.empty();

  // These can end early without an error.
  const std::size_t promised =
      whole && (driver_ == "FlatGeobuf" || driver_ == "GeoJSON" || driver_ == "OpenFileGDB")
          ? count().value_or(0)
          : 0;

  const auto clear = [&](void*) { set_filters({}, ""); };
  const std::unique_ptr<void, decltype(clear)> clearing(this, clear);
  GdalErrors errors(&collector.notes(), header.name);
  // Where GDAL filters, it does so by the misread value, and its warning must stand.
  if (mend_numbers_ && (input_.where.empty() || own_filter_)) errors.flag_misread_numbers(misread_);
  set_filters(by_window ? window : std::nullopt, input_.where);
  OGR_L_ResetReading(opened_.layer);

  // OGR's filter also asks GEOS, which fails on an open ring or a line of one point and loses the feature.
  // So after any error, the rest is read without the filter. That needs ids that stay the same.
  std::vector<GIntBig> delivered;
  if (by_window && OGR_L_TestCapability(opened_.layer, OLCRandomRead)) {
    while (const FeaturePtr feature{OGR_L_GetNextFeature(opened_.layer)}) {
      if (errors.failed()) break;
      delivered.push_back(OGR_F_GetFID(feature.get()));
      deliver(feature.get(), errors, collector);
    }
    if (!errors.failed()) return;
    errors.take();
    std::ranges::sort(delivered);
    set_filters({}, input_.where);
    OGR_L_ResetReading(opened_.layer);
  }

  std::size_t seen = 0;
  GIntBig last = -1;
  for (; const FeaturePtr feature{OGR_L_GetNextFeature(opened_.layer)}; ++seen) {
    last = OGR_F_GetFID(feature.get());
    if (!std::ranges::binary_search(delivered, last)) deliver(feature.get(), errors, collector);
  }
  if (errors.failed() || seen < promised)
    collector.fail_after(last,
                         errors.take(fmt::format("it ends after {} of its {} features", seen, promised)));
}

std::unique_ptr<Feed> ogr_feed(OpenLayer opened, const Input& input) {
  return std::make_unique<OgrFeed>(std::move(opened), input);
}

}  // namespace overlace::driver
