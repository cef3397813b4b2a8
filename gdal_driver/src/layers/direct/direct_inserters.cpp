#include "layers/direct/direct_inserters.hpp"

#include "layers/crs.hpp"

namespace overlace::driver {
namespace {

using MakeInserter = decltype(&csv_inserter);

// Whether each option that is set is one of these. A word without a value allows any value.
bool has_only(const CPLStringList& options, std::initializer_list<std::string_view> allowed) {
  for (int i = 0; i < options.size(); ++i) {
    const std::string option = lower_case(options[i]);
    if (!is_one_of(option, allowed) && !is_one_of(option.substr(0, option.find('=')), allowed)) return false;
  }
  return true;
}

MakeInserter choose_inserter(const InsertTarget& target, const RowEncoding& encoding, const Crs& crs) {
  const Format& format = target.format;
  const CPLStringList& options = format.layer_options;
  const int fields = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(target.layer));
  if (encoding.form == RowEncoding::Form::none || format.dataset_options.size() > 0) return nullptr;
  // GDAL's versions differ in how they write a single column.
  if (format.is("CSV") && target.wkt_field >= 0 && fields > 1 &&
      has_only(options, {"string_quoting=if_needed", "separator=comma", "separator=semicolon",
                         "separator=tab", "lineformat", "write_bom", "geometry_name", "create_csvt=no"}))
    return csv_inserter;
  if (encoding.with_m) return nullptr;

  // A sequence in another CRS is reprojected.
  const bool stays = format.is("GeoJSON") ||
                     (format.is("GeoJSONSeq") && (!crs || same_coordinates(crs, parse_crs("EPSG:4326")) ||
                                                  same_coordinates(crs, parse_crs("EPSG:4979"))));
  if (stays && has_only(options, {"significant_figures=20", "coordinate_precision=-1", "rs", "write_name",
                                  "description"}))
    return geojson_inserter;

  if (encoding.type == WkbType::any || encoding.type == WkbType::collection) return nullptr;
  // For lack of fields, GDAL makes one.
  if (format.is_shapefile() && fields > 0 && has_only(options, {"encoding=utf-8"})) return shapefile_inserter;
  if (format.is("FlatGeobuf") && has_only(options, {"spatial_index=yes", "title", "description"}))
    return flatgeobuf_inserter;
  return nullptr;
}

}  // namespace

std::unique_ptr<Inserter> direct_inserter(const InsertTarget& target, RowEncoding& encoding, const Crs& crs,
                                          const HandOver& hand_over) {
  const MakeInserter make = uses_direct_formats() ? choose_inserter(target, encoding, crs) : nullptr;
  if (!make) return nullptr;
  CPLDebug("OVERLACE", "writes directly: %s", target.name.c_str());
  EmptyLayer layer{.fields = fields_of(target.layer)};
  layer.columns.resize(layer.fields.size());
  for (std::size_t i = 0; i < target.fields.size(); ++i)
    if (target.fields[i] >= 0) layer.columns[target.fields[i]] = i;
  layer.path = hand_over();
  return make(layer, target, encoding);
}

}  // namespace overlace::driver
