#include "layers/output/layer_sink.hpp"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include "layers/crs.hpp"
#include "layers/fields.hpp"
#include "layers/sqlite.hpp"

namespace overlace::driver {
namespace {

OGRwkbGeometryType with_flags_of(OGRwkbGeometryType type, OGRwkbGeometryType flags) {
  return OGR_GT_SetModifier(type, OGR_GT_HasZ(flags), OGR_GT_HasM(flags));
}

constexpr const char* one_kind_advice =
    "this format holds only points, only lines or only polygons in a layer; a .gpkg, .fgb or .geojson file "
    "holds all";

// The nearest that the format has: text holds any value.
Field storable(Field field, const Format& format) {
  const auto has_type = [&](OGRFieldType type) {
    return format.driver &&
           driver_lists(format.driver, GDAL_DMD_CREATIONFIELDDATATYPES, OGR_GetFieldTypeName(type));
  };
  if (has_type(OFTString) && !has_type(field.type)) {
    const bool is_list = std::string_view(OGR_GetFieldTypeName(field.type)).ends_with("List");
    field = {field.name, field.type == OFTInteger64 ? OFTReal : OFTString, is_list ? OFSTJSON : OFSTNone};
  }
  // In a CSV file, GDAL would round numbers to 15 digits and give dates slashes.
  if (format.is("CSV") && !format.layer_options.FetchBool("CREATE_CSVT", false)) field = {field.name};
  // Elsewhere it would round numbers to their declared digits.
  if (is_numeric(field) && !format.is_shapefile() && !format.is("Memory") && !format.is("FlatGeobuf"))
    field.width = field.precision = 0;
  // MapInfo's widths are fixed, and count bytes rather than characters.
  if (format.is("MapInfo File") && field.type == OFTString) field.width = 3 * std::min(field.width, 1 << 16);
  if (format.text_bytes > 0) field.width = std::min(field.width, static_cast<int>(format.text_bytes));
  return field;
}

}  // namespace

OGRwkbGeometryType output_type(OGRwkbGeometryType own, const WriteOptions& options) {
  const std::string asked = lower_case(options.geometry_type);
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
  throw UsageError(
      fmt::format("-nlt {} is none of NONE, PROMOTE_TO_MULTI, {}, the last eight perhaps with Z, M or ZM",
                  options.geometry_type, list_names(choices)));
}

OGRLayerH existing_layer(GDALDatasetH dataset, const std::string& name, const Format& format) {
  const GdalErrors errors;
  const bool holds_several =
      !format.driver || has_capability(format.driver, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS);
  if (!holds_several && !is_folder(GDALGetDescription(dataset)) && GDALDatasetGetLayerCount(dataset) == 1)
    return GDALDatasetGetLayer(dataset, 0);
  return GDALDatasetGetLayerByName(dataset, name.c_str());
}

void check_layer_is_free(GDALDatasetH dataset, const std::string& output, const Format& format,
                         const WriteOptions& options) {
  if (!options.overwrite && !options.append && existing_layer(dataset, options.layer_name, format))
    throw Failure(fmt::format("layer {} already exists in {}; -overwrite replaces it, and -nln names another",
                              options.layer_name, output));
}

LayerSink::LayerSink(GDALDatasetH dataset, bool is_own, std::string output, Format format,
                     WriteOptions options, Notes& notes)
    : dataset_(dataset),
      is_own_(is_own),
      output_(std::move(output)),
      format_(std::move(format)),
      options_(std::move(options)),
      notes_(notes) {}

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
  encoding_.fields = schema.fields;
  InsertTarget target{layer_, output_, format_, notes_};
  joins ? join_layer(schema, target) : create_layer(schema, target);

  OGRwkbGeometryType type = output_type(schema.type, options_);
  if (joins && type != wkbNone && !format_.holds_any_geometry)
    type = OGR_GT_GetLinear(OGR_L_GetGeomType(layer_));
  encoding_.set_type(type);
  encoding_.explode = options_.explode_collections;
  if (type != wkbNone) warn_of_losses(schema, type);

  sqlite3* connection = is_own_ && !joins ? geopackage_connection(dataset_) : nullptr;
  inserter_ =
      connection ? geopackage_inserter(connection, target, encoding_) : feature_inserter(target, encoding_);
}

void LayerSink::create_layer(const Schema& schema, InsertTarget& target) {
  GdalErrors errors(&notes_, output_);
  const std::string doing = fmt::format("cannot create layer {} in {}", options_.layer_name, output_);
  if (layer_) errors.check(delete_layer(layer_), doing);

  const OGRwkbGeometryType type = output_type(schema.type, options_);
  if (type == wkbNone && format_.is("FlatGeobuf"))
    throw Failure(doing + ": FlatGeobuf needs geometry; use .csv or .gpkg");
  const std::string columns = lower_case(format_.layer_options.FetchNameValueDef("GEOMETRY", ""));
  if (format_.is("CSV") && is_one_of(columns, {"as_xy", "as_yx", "as_xyz"}) && type != wkbNone &&
      wkbFlatten(type) != wkbPoint)
    throw Failure(doing +
                  ": columns of coordinates hold only single points; leave out -lco GEOMETRY, or split "
                  "multipoints with -explodecollections");
  // GDAL's WKT has too few digits, so ours goes in a field.
  const bool own_wkt = format_.is("CSV") && type != wkbNone && format_.layer_options.FindName("GEOMETRY") < 0;
  const Crs crs = type == wkbNone ? nullptr : copy_crs(schema.crs.get());  // the driver may keep or change it
  layer_ = GDALDatasetCreateLayer(dataset_, options_.layer_name.c_str(),
                                  OGRSpatialReference::ToHandle(const_cast<OGRSpatialReference*>(crs.get())),
                                  own_wkt ? wkbNone : type, format_.layer_options.List());
  is_unfinished_new_layer_ = layer_ != nullptr;
  if (!layer_ && wkbFlatten(type) == wkbUnknown && (format_.is("OpenFileGDB") || format_.is("GPX")))
    throw Failure(fmt::format("{}: the result has no one geometry type, and {}", doing, one_kind_advice));
  if (!layer_ && wkbFlatten(type) == wkbMultiPoint && format_.is("GPX"))
    throw Failure(doing + ": GPX has no multipoints; -explodecollections splits them");
  errors.check(layer_ != nullptr, doing);
  target.layer = layer_;
  if (own_wkt) target.wkt_field = add_field({format_.reserved_names[0]}, errors);

  std::vector<Field> fields = schema.fields;
  make_names_unique(fields, notes_, format_.reserved_names, format_.name_bytes);
  for (const Field& field : fields) {
    const Field stored = storable(field, format_);
    if (stored.type != field.type && !is_numeric(field) && !format_.is("CSV") && !format_.is_json())
      notes_.warn(fmt::format("{} has no {} fields, so {} is written as text", format_.name,
                              OGR_GetFieldTypeName(field.type), field.name));
    target.fields.push_back(add_field(stored, errors));
  }
  // GDAL puts off making a GeoPackage's table and index until it must.
  if (is_own_ && geopackage_connection(dataset_))
    errors.check(OGR_L_SyncToDisk(layer_) == OGRERR_NONE, doing);
}

int LayerSink::add_field(const Field& field, GdalErrors& errors) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer_);
  const int position = OGR_FD_GetFieldCount(definition);
  if (!OGR_L_TestCapability(layer_, OLCCreateField)) {
    const int existing = OGR_FD_GetFieldIndex(definition, field.name.c_str());
    if (existing < 0)
      notes_.warn(fmt::format("{} has a fixed set of fields, so {} is left out", format_.name, field.name));
    return existing;
  }
  const OGRErr status = OGR_L_CreateField(layer_, field_definition(field).get(), TRUE);
  errors.check(status == OGRERR_NONE, fmt::format("cannot create field {} in {}", field.name, output_));
  // Some formats have a field of that name from the start.
  if (OGR_FD_GetFieldCount(definition) == position)
    return OGR_FD_GetFieldIndex(definition, field.name.c_str());
  const std::string name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, position));
  if (name != field.name) notes_.rename(field.name, name);
  return position;
}

void LayerSink::join_layer(const Schema& schema, InsertTarget& target) {
  const bool has_geometry = output_type(schema.type, options_) != wkbNone;
  const Crs crs = copy_crs(OGRSpatialReference::FromHandle(OGR_L_GetSpatialRef(layer_)));
  // GeoJSONSeq reprojects by itself.
  if (has_geometry && crs && schema.crs && !same_coordinates(crs, schema.crs) && !format_.is("GeoJSONSeq")) {
    const std::string problem = fmt::format("the rows are in {}, but {} is in {}; -t_srs reprojects them",
                                            crs_name(schema.crs), output_, crs_name(crs));
    // MapInfo stores only something like the CRS that it is given.
    if (!format_.is("MapInfo File")) throw Failure("cannot append: " + problem);
    notes_.warn(problem);
  }
  if (has_geometry && OGR_L_GetGeomType(layer_) == wkbNone)
    notes_.warn(output_ + " has no geometry, so only the fields are appended");

  std::vector<std::string> names;
  for (const Field& field : fields_of(layer_)) names.push_back(field.name);
  // A field also goes where a new layer would have put it: population_total to a Shapefile's population.
  std::vector<Field> as_new = schema.fields;
  Notes untold;
  make_names_unique(as_new, untold, format_.reserved_names, format_.name_bytes);
  for (std::size_t i = 0; i < as_new.size(); ++i) {
    const std::string& name = schema.fields[i].name;
    auto found = find_name(names, as_new[i].name);
    if (found && as_new[i].name != name) notes_.rename(name, names[*found]);
    if (!found) found = find_name(names, name);
    if (!found) notes_.warn(fmt::format("{} has no field {}, so those values are left out", output_, name));
    target.fields.push_back(found ? static_cast<int>(*found) : -1);
  }
  is_joining_ = true;
}

void LayerSink::warn_of_losses(const Schema& schema, OGRwkbGeometryType type) const {
  const auto warn = [&](std::string_view text) { notes_.warn(fmt::format("{}: {}", output_, text)); };
  if (format_.is("XLSX") || format_.is("ODS")) {
    warn("a spreadsheet holds no geometry, so only the fields are written");
    return;
  }
  const bool keeps_m = format_.driver && has_capability(format_.driver, "DCAP_MEASURED_GEOMETRIES");
  if (OGR_GT_HasZ(schema.type) && !OGR_GT_HasZ(type))
    warn("the layer's type has no Z, so heights are left out");
  if (OGR_GT_HasM(schema.type) && !(OGR_GT_HasM(type) && keeps_m))
    warn("the layer's type has no M, so measures are left out");
  if (!format_.exact_coordinates)
    warn(
        "coordinates are rounded in this format, which can make thin pieces invalid; --grid rounds them "
        "safely");
  if (format_.is("GeoJSON") && schema.crs && !schema.crs->GetAuthorityCode(nullptr))
    warn("GeoJSON cannot name a CRS that has no EPSG code, so readers will assume WGS 84; -t_srs reprojects");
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
      notes_.warn(fmt::format("{} is of type {} but has rows of several parts; -nlt {} would declare them",
                              output_, type_name(type), type_name(row.simplest)));
      continue;
    }
    throw Failure(fmt::format("cannot write a {} to {}, whose type is {}; {}", type_name(row.simplest),
                              output_, type_name(type),
                              too_many_parts           ? "-explodecollections splits it"
                              : is_joining_            ? "name another layer or file"
                              : format_.is_shapefile() ? "a GeoPackage with -nlt GEOMETRY takes any"
                                                       : "-nlt GEOMETRY takes any"));
  }
}

// The first row gives a Shapefile its type.
void LayerSink::check_one_kind(WkbType type) {
  if (type == WkbType::any) return;
  if (first_type_ == WkbType::any) first_type_ = type;
  if (type != WkbType::collection && (fits_type(type, first_type_) || fits_type(first_type_, type))) return;
  const std::string found =
      type == WkbType::collection ? "" : fmt::format("{} and a ", type_name(first_type_));
  throw Failure(fmt::format("cannot write {}: the result has a {}{}, and {}", output_, found, type_name(type),
                            one_kind_advice));
}

void LayerSink::write(const RowSource& rows, const Control& control) {
  encode_in_order(rows, encoding_, control, [&](const EncodedRows& encoded) {
    check_types(encoded);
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
