#include "layers/output/layer_sink.hpp"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include "layers/cells.hpp"
#include "layers/crs.hpp"
#include "layers/output/postgis.hpp"
#include "layers/sqlite.hpp"
#include "options/overlay_options.hpp"

namespace overlace::driver {
namespace {

OGRwkbGeometryType with_flags_of(OGRwkbGeometryType type, OGRwkbGeometryType flags) {
  return OGR_GT_SetModifier(type, OGR_GT_HasZ(flags), OGR_GT_HasM(flags));
}

constexpr const char* one_kind_advice =
    "this format holds only points, only lines or only polygons in a layer; a .gpkg, .fgb or .geojson file "
    "holds all";

// In lower case, and for a curved type the linear one that matches.
std::string linear_name(const std::string& type) {
  constexpr std::pair<std::string_view, std::string_view> names[] = {{"compoundcurve", "linestring"},
                                                                     {"curvepolygon", "polygon"},
                                                                     {"multicurve", "multilinestring"},
                                                                     {"multisurface", "multipolygon"},
                                                                     {"convert_to_curve", ""}};
  std::string name = lower_case(type);
  for (const auto& [curved, linear] : names)
    if (name.starts_with(curved)) return name.replace(0, curved.size(), linear);
  return name;
}

bool holds_curves(OGRwkbGeometryType type) {
  return OGR_GT_IsNonLinear(type) || wkbFlatten(type) == wkbUnknown ||
         wkbFlatten(type) == wkbGeometryCollection;
}

// Heights do not move a point on the map. GeoJSON's, for one, make a CRS of three axes out of WGS 84.
bool can_join(const Crs& rows, const Crs& layer) {
  if (definition_of(rows)->GetAxesCount() == definition_of(layer)->GetAxesCount())
    return same_coordinates(rows, layer);
  const auto horizontal = [](const Crs& crs) {
    const GdalErrors errors;
    OGRSpatialReference flat(*definition_of(crs));
    flat.DemoteTo2D(nullptr);
    return copy_crs(&flat);
  };
  return same_coordinates(horizontal(rows), horizontal(layer));
}

}  // namespace

OGRwkbGeometryType output_type(OGRwkbGeometryType own, const WriteOptions& options) {
  const std::string asked = linear_name(options.geometry_type);
  const OGRwkbGeometryType flat = wkbFlatten(own);
  if (asked == "none") return wkbNone;
  if (asked == "promote_to_multi")
    return flat >= wkbPoint && flat <= wkbPolygon ? OGR_GT_GetCollection(own) : own;
  if (asked.empty() || asked == "convert_to_linear") {
    if (!options.explode_collections || flat < wkbMultiPoint || flat > wkbGeometryCollection) return own;
    return with_flags_of(
        flat == wkbGeometryCollection ? wkbUnknown : static_cast<OGRwkbGeometryType>(flat - 3), own);
  }
  std::vector<std::string> choices;
  for (std::uint32_t code = wkbUnknown; code <= wkbGeometryCollection; ++code) {
    const std::string name = lower_case(choices.emplace_back(type_name(static_cast<WkbType>(code))));
    const auto type = static_cast<OGRwkbGeometryType>(code);
    for (const std::string_view flags : {"", "z", "25d", "m", "zm"}) {
      if (asked != name + std::string(flags)) continue;
      if (own == wkbNone) return wkbNone;
      if (flags.empty() && type == wkbUnknown) return with_flags_of(type, own);
      return OGR_GT_SetModifier(type, flags.starts_with('z') || flags == "25d", flags.ends_with('m'));
    }
  }
  throw UsageError(code::bad_option_value,
                   "{option} {geometry_type} is none of NONE, PROMOTE_TO_MULTI, {choices}, the last eight "
                   "perhaps with Z, M or ZM",
                   option::geometry_type, options.geometry_type, list_names(choices));
}

OGRLayerH existing_layer(GDALDatasetH dataset, const std::string& name, const Format& format) {
  const GdalErrors errors;
  if (format.is("PostgreSQL")) return PostgisTable(dataset, name, format).layer();
  const bool holds_several =
      !format.driver || has_capability(format.driver, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS);
  if (!holds_several && !is_folder(GDALGetDescription(dataset)) && GDALDatasetGetLayerCount(dataset) == 1)
    return GDALDatasetGetLayer(dataset, 0);
  return GDALDatasetGetLayerByName(dataset, format.laundered(name).c_str());
}

void check_layer_is_free(GDALDatasetH dataset, const std::string& output, const Format& format,
                         const WriteOptions& options) {
  if (!options.overwrite && !options.append && existing_layer(dataset, options.layer_name, format))
    throw Failure(code::output_exists,
                  "layer {layer} already exists in {output}; {option} replaces it, and {other} names another",
                  options.layer_name, output, option::overwrite, option::layer_name);
}

LayerSink::LayerSink(GDALDatasetH dataset, bool is_own, std::string output, Format format,
                     WriteOptions options, Notes& notes, OGRLayerH earlier, HandOver hand_over)
    : dataset_(dataset),
      is_own_(is_own),
      output_(std::move(output)),
      format_(std::move(format)),
      options_(std::move(options)),
      notes_(notes),
      earlier_(earlier),
      hand_over_(std::move(hand_over)) {}

LayerSink::~LayerSink() {
  const GdalErrors errors;
  inserter_.reset();
  if (is_unfinished_new_layer_ && !is_own_) delete_layer(layer_);
  if (!in_transaction_) return;
  GDALDatasetRollbackTransaction(dataset_);
  // On closing, GDAL would save the abandoned layer's extent and count under the earlier one's name.
  if (is_own_ && (format_.is("GPKG") || format_.is("SQLite"))) run_sql(dataset_, "PRAGMA query_only = ON");
}

bool LayerSink::delete_layer(OGRLayerH layer) {
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset_); ++i)
    if (GDALDatasetGetLayer(dataset_, i) == layer) return GDALDatasetDeleteLayer(dataset_, i) == OGRERR_NONE;
  return false;
}

void LayerSink::begin(const Schema& schema) {
  for (const Field& field : schema.fields) require_usable(field, "written to a dataset");
  check_layer_is_free(dataset_, output_, format_, options_);
  // A Shapefile has no generic type, and its first row is a worse guide than the result's own.
  if (format_.is_shapefile() && same_name(options_.geometry_type, "geometry")) options_.geometry_type.clear();
  if (GDALDatasetTestCapability(dataset_, ODsCTransactions)) {
    GdalErrors errors;  // a caller may have a transaction of its own
    in_transaction_ = GDALDatasetStartTransaction(dataset_, FALSE) == OGRERR_NONE;
    if (is_own_) errors.check(in_transaction_, "cannot write " + output_);
  }
  layer_ = existing_layer(dataset_, options_.layer_name, format_);
  const bool joins = layer_ && !options_.overwrite;
  InsertTarget target{layer_, output_, format_, notes_};
  OGRLayerH joined = joins ? layer_ : earlier_;
  // A GeoJSON file has only the fields of its features.
  if (earlier_ && format_.is_json() && OGR_L_GetFeatureCount(earlier_, TRUE) == 0) joined = nullptr;
  if (joined) join_layer(joined, schema, target);
  is_curved_ = takes_curves(schema, joined);
  if (!joins) create_layer(schema, target);

  OGRwkbGeometryType type = output_type(ogr_type(schema.type), options_);
  if (joins && type != wkbNone && !format_.holds_any_geometry) type = OGR_GT_GetLinear(stored_type(layer_));
  encoding_.set_type(type);
  encoding_.set_rows(schema, options_);
  if (is_curved_ && schema.restore_arcs) encoding_.curves = schema.restore_arcs();
  encoding_.times_in_utc = format_.is("GPKG") &&
                           same_name(format_.dataset_options.FetchNameValueDef("DATETIME_FORMAT", ""), "UTC");
  if (schema.has_ids && !format_.keeps_ids) {
    notes_.warn(
        code::format_limit,
        "{format} numbers its rows itself, so the feature ids are not kept; {option} puts them in a field",
        format_.name, option::source_ids);
    encoding_.with_ids = false;
  }
  if (encoding_.with_ids) ids_.emplace(joined, output_);
  if (type != wkbNone) warn_of_losses(schema, type);

  // What becomes of several parts in a layer for single ones is GDAL's to say.
  const bool may_misfit = options_.admits_multi && encoding_.type <= WkbType::polygon;
  if (hand_over_ && !joins && !in_transaction_ && !may_misfit && !is_curved_)
    inserter_ = direct_inserter(target, encoding_, schema.crs, hand_over_);
  if (inserter_) return;
  // These options change values, which only GDAL's own way of inserting does.
  const bool as_given = format_.layer_options.FindName("DATETIME_PRECISION") < 0 &&
                        !format_.layer_options.FetchBool("TRUNCATE_FIELDS", false);
  sqlite3* connection =
      is_own_ && !joins && as_given && !is_curved_ ? geopackage_connection(dataset_) : nullptr;
  inserter_ =
      connection ? geopackage_inserter(connection, target, encoding_) : feature_inserter(target, encoding_);
}

bool LayerSink::takes_curves(const Schema& schema, OGRLayerH joined) const {
  const OGRwkbGeometryType type = output_type(ogr_type(schema.type), options_);
  if (!holds_curves(OGR_GT_GetCurve(type)) || !GDALDatasetTestCapability(dataset_, ODsCCurveGeometries))
    return false;
  if (joined && !format_.holds_any_geometry && !holds_curves(stored_type(joined))) return false;
  const std::string asked = lower_case(options_.geometry_type);
  if (asked != linear_name(asked)) return true;
  return schema.restore_arcs && (is_one_of(asked, {"", "promote_to_multi"}) || asked.starts_with("geometry"));
}

void LayerSink::create_layer(const Schema& schema, InsertTarget& target) {
  GdalErrors errors(&notes_, output_);
  const std::string doing = fmt::format("cannot create layer {} in {}", options_.layer_name, output_);
  const OGRwkbGeometryType type = output_type(ogr_type(schema.type), options_);
  const std::size_t own_columns = type == wkbNone ? 1 : 2;
  if (format_.most_columns > 0 && schema.fields.size() + own_columns > format_.most_columns)
    throw Failure(code::cannot_write,
                  "{action}: the result has {count} fields, and {format} has columns for {own_columns}; "
                  "choose fewer with {option} and {other}, or write a .fgb file",
                  doing, schema.fields.size(), format_.name, format_.most_columns - own_columns,
                  option::input_fields, option::method_fields);
  if (type == wkbNone && format_.is("FlatGeobuf"))
    throw Failure(code::cannot_write, "{action}: FlatGeobuf needs geometry; use .csv or .gpkg", doing);
  const std::string columns = lower_case(format_.layer_options.FetchNameValueDef("GEOMETRY", ""));
  if (format_.is("CSV") && is_one_of(columns, {"as_xy", "as_yx", "as_xyz"}) && type != wkbNone &&
      wkbFlatten(type) != wkbPoint)
    throw Failure(code::cannot_write,
                  "{action}: columns of coordinates hold only single points; leave out {option} GEOMETRY, or "
                  "split multipoints with {other}",
                  doing, option::layer_options, option::explode);
  // GDAL's WKT has too few digits, so ours goes in a field.
  const bool own_wkt = format_.is("CSV") && type != wkbNone && format_.layer_options.FindName("GEOMETRY") < 0;
  const Crs crs =
      type == wkbNone ? nullptr : copy_crs(definition_of(schema.crs));  // the driver may keep or change it
  const auto replace = [&](const std::string& name) {
    if (layer_) errors.check(delete_layer(layer_), doing);
    layer_ = GDALDatasetCreateLayer(
        dataset_, name.c_str(),
        OGRSpatialReference::ToHandle(const_cast<OGRSpatialReference*>(definition_of(crs))),
        own_wkt      ? wkbNone
        : is_curved_ ? OGR_GT_GetCurve(type)
                     : type,
        format_.layer_options.List());
    is_unfinished_new_layer_ = layer_ != nullptr;
  };
  if (format_.is("PostgreSQL"))
    PostgisTable(dataset_, options_.layer_name, format_).create(format_.layer_options, doing, replace);
  else
    replace(options_.layer_name);
  if (!layer_ && wkbFlatten(type) == wkbUnknown && (format_.is("OpenFileGDB") || format_.is("GPX")))
    throw Failure(code::cannot_write, "{action}: the result has no one geometry type, and {hint}", doing,
                  one_kind_advice);
  if (!layer_ && wkbFlatten(type) == wkbMultiPoint && format_.is("GPX"))
    throw Failure(code::cannot_write, "{action}: GPX has no multipoints; {option} splits them", doing,
                  option::explode);
  // GeoPackage reports that a CRS such as Equal Earth has no WKT 1, and then stores its WKT 2.
  if (layer_ && format_.is("GPKG") && errors.failed()) {
    const std::string error = errors.take();
    if (error.find("proj_as_wkt") == std::string::npos)
      throw Failure(code::cannot_write, "{action}: {error}", doing, error);
  }
  errors.check(layer_ != nullptr, doing);
  target.layer = layer_;
  if (is_joining_) {
    copy_fields(schema, target, errors);
    if (own_wkt) target.wkt_field = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer_), "WKT");
  } else {
    if (own_wkt) target.wkt_field = add_field({format_.reserved_names[0]}, errors);
    create_fields(schema.fields, target, errors);
  }
  // GDAL puts off making a GeoPackage's table and index until it must.
  if (is_own_ && geopackage_connection(dataset_))
    errors.check(OGR_L_SyncToDisk(layer_) == OGRERR_NONE, doing);
}

void LayerSink::join_layer(OGRLayerH layer, const Schema& schema, InsertTarget& target) {
  const bool has_geometry = output_type(ogr_type(schema.type), options_) != wkbNone;
  const Crs crs = copy_crs(OGRSpatialReference::FromHandle(OGR_L_GetSpatialRef(layer)));
  // GeoJSONSeq reprojects by itself.
  if (has_geometry && crs && schema.crs && !can_join(schema.crs, crs) && !format_.is("GeoJSONSeq")) {
    const Message problem("the rows are in {crs}, but {output} is in {other_crs}; {option} reprojects them",
                          crs_name(schema.crs), output_, crs_name(crs), option::target_crs);
    // MapInfo stores only something like the CRS that it is given.
    if (!format_.is("MapInfo File")) throw Failure(code::append_mismatch, "cannot append: {cause}", problem);
    notes_.warn(code::format_limit, "{cause}", problem);
  }
  if (has_geometry && stored_type(layer) == wkbNone)
    notes_.warn(code::format_limit, "{output} has no geometry, so only the fields are appended", output_);

  match_fields(layer, schema, target);
  is_joining_ = true;
}

void LayerSink::warn_of_losses(const Schema& schema, OGRwkbGeometryType type) const {
  const auto warn = [&](const FactValue& text) {
    notes_.warn(code::format_limit, "{output}: {text}", output_, text);
  };
  if (format_.is("XLSX") || format_.is("ODS")) {
    warn("a spreadsheet holds no geometry, so only the fields are written");
    return;
  }
  const bool keeps_m = format_.driver && has_capability(format_.driver, "DCAP_MEASURED_GEOMETRIES");
  if (OGR_GT_HasZ(ogr_type(schema.type)) && !OGR_GT_HasZ(type))
    warn("the layer's type has no Z, so heights are left out");
  if (OGR_GT_HasM(ogr_type(schema.type)) && !(OGR_GT_HasM(type) && keeps_m))
    warn("the layer's type has no M, so measures are left out");
  if (!format_.exact_coordinates)
    warn(
        Message("coordinates are rounded in this format, which can make thin pieces invalid; {option} rounds "
                "them safely",
                option::grid));
  if (format_.is("GeoJSON") && schema.crs && !definition_of(schema.crs)->GetAuthorityCode(nullptr))
    warn(Message(
        "GeoJSON cannot name a CRS that has no EPSG code, so readers will assume WGS 84; {option} reprojects",
        option::target_crs));
}

void LayerSink::check_types(const EncodedRows& rows) {
  if (format_.holds_any_geometry) return;
  const WkbType type = encoding_.type;
  for (const EncodedRows::Row& row : rows.rows) {
    if (type == WkbType::any && format_.is_shapefile()) check_one_kind(row.simplest);
    const bool too_many_parts = fits_type(type, row.simplest) && row.simplest != WkbType::collection;
    if (fits_type(row.simplest, type) ||
        (too_many_parts && format_.mixes_single_and_multi && type != WkbType::point))
      continue;
    if (too_many_parts && options_.admits_multi) {
      notes_.warn(code::format_limit,
                  "{output} is of type {type} but has rows of several parts; {option} {other_type} would "
                  "declare them",
                  output_, type_name(type), option::geometry_type, type_name(row.simplest));
      continue;
    }
    throw Failure(code::cannot_write,
                  "cannot write a {type} to {output}, whose type is {other_type}; {detail}",
                  type_name(row.simplest), output_, type_name(type),
                  too_many_parts ? Message("{option} splits it", option::explode)
                  : is_joining_  ? Message("name another layer or file")
                  : format_.is_shapefile()
                      ? Message("a GeoPackage with {option} GEOMETRY takes any", option::geometry_type)
                      : Message("{option} GEOMETRY takes any", option::geometry_type));
  }
}

// The first row gives a Shapefile its type.
void LayerSink::check_one_kind(WkbType type) {
  if (type == WkbType::any) return;
  if (first_type_ == WkbType::any) first_type_ = type;
  if (type != WkbType::collection && (fits_type(type, first_type_) || fits_type(first_type_, type))) return;
  const std::string found =
      type == WkbType::collection ? "" : fmt::format("{} and a ", type_name(first_type_));
  throw Failure(code::cannot_write, "cannot write {output}: the result has a {found}{type}, and {hint}",
                output_, found, type_name(type), one_kind_advice);
}

void LayerSink::write(const RowSource& rows, const Control& control) {
  encode_in_order(rows, encoding_, control, [&](const EncodedRows& encoded) {
    check_types(encoded);
    if (ids_) ids_->add(encoded);
    inserter_->insert(encoded);
  });
}

void LayerSink::finish() {
  GdalErrors errors(&notes_, output_);
  inserter_->finish();
  inserter_.reset();
  if (in_transaction_)
    errors.check(GDALDatasetCommitTransaction(dataset_) == OGRERR_NONE, "cannot write " + output_);
  in_transaction_ = is_unfinished_new_layer_ = false;
}

}  // namespace overlace::driver
