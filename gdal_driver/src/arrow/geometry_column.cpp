#include "arrow/geometry_column.hpp"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include "layers/crs.hpp"
#include "layers/gdal_errors.hpp"
#include "layers/handles.hpp"
#include "report/json.hpp"

namespace overlace::driver {
namespace {

CPLJSONObject parse_metadata(const std::string& text) {
  CPLJSONDocument document;
  if (text.empty()) return {};
  if (!document.LoadMemory(text) || document.GetRoot().GetType() != CPLJSONObject::Type::Object)
    throw BadArrow("the metadata of its geometry is no JSON object");
  return document.GetRoot();
}

// GetObj() would take a slash in the name for a path.
std::optional<CPLJSONObject> member_named(const CPLJSONObject& object, const std::string& name) {
  for (const CPLJSONObject& member : object.GetChildren())
    if (member.GetName() == name) return member;
  return std::nullopt;
}

std::string plain_json(const CPLJSONObject& json) {
  return json_text(json, CPLJSONObject::PrettyFormat::Plain);
}

void read_description(const CPLJSONObject& metadata, GeometryColumn& column) {
  column.has_curved_edges = metadata.GetString("edges", "planar") != "planar";
  const std::optional<CPLJSONObject> given = member_named(metadata, "crs");
  if (!given || given->GetType() == CPLJSONObject::Type::Null) return;
  const bool is_object = given->GetType() == CPLJSONObject::Type::Object;
  const std::string text = is_object ? plain_json(*given) : given->ToString();
  if (text.empty()) return;
  // A table's word must not make us read a file or an address.
  const char* const limits[] = {"ALLOW_NETWORK_ACCESS=NO", "ALLOW_FILE_ACCESS=NO", nullptr};
  OGRSpatialReference definition;
  if (definition.SetFromUserInput(text.c_str(), limits) != OGRERR_NONE)
    throw BadArrow(fmt::format("its CRS is none that PROJ knows: {:.200}", text));
  column.crs = copy_crs(&definition);
  CPLJSONObject echo;
  is_object ? echo.Add("crs", *given) : echo.Add("crs", text);
  if (const std::string type = metadata.GetString("crs_type"); !type.empty()) echo.Add("crs_type", type);
  column.crs_metadata = plain_json(echo);
}

// By GeoArrow's extension types, GDAL's older one, or the metadata of a table that was read from GeoParquet.
std::optional<GeometryColumn> marked_column(const ArrowType& table, std::size_t position) {
  const ArrowType& declared = table.children[position];
  const ArrowType& marked = declared.extension().empty() ? declared.values() : declared;
  const std::string extension = marked.extension();
  GeometryColumn column{position, declared.name};
  if (extension.starts_with("geoarrow.") || extension == "ogc.wkb") {
    column.encoding = extension.substr(extension.find('.') + 1);
    read_description(parse_metadata(marked.find_metadata("ARROW:extension:metadata").value_or("")), column);
    return column;
  }
  const CPLJSONObject geo = parse_metadata(table.find_metadata("geo").value_or(""));
  std::optional<CPLJSONObject> listed = member_named(geo.GetObj("columns"), declared.name);
  if (!listed) return std::nullopt;
  column.encoding = lower_case(listed->GetString("encoding", "wkb"));
  if (!member_named(*listed, "crs")) listed->Add("crs", "OGC:CRS84");
  read_description(*listed, column);
  return column;
}

// Some producers drop the marks, and leave only the usual name.
std::optional<GeometryColumn> unmarked_column(const ArrowType& table, std::size_t position) {
  const ArrowType& type = table.children[position];
  const std::string name = lower_case(type.name);
  if (type.values().meaning != ArrowType::Meaning::binary ||
      (name != "geometry" && name != "geom" && name != "wkb_geometry"))
    return std::nullopt;
  return GeometryColumn{position, type.name, "wkb"};
}

}  // namespace

GeometryColumn find_geometry_column(const ArrowType& table, const std::string& input) {
  const GdalErrors held;
  std::vector<GeometryColumn> found;
  std::vector<std::string> names;
  for (const auto find : {marked_column, unmarked_column}) {
    for (std::size_t i = 0; i < table.children.size(); ++i)
      if (std::optional<GeometryColumn> column = find(table, i)) found.push_back(std::move(*column));
    if (found.size() == 1) return found[0];
    for (const GeometryColumn& column : found) names.push_back(column.name);
    if (!names.empty())
      throw UsageError(code::ambiguous_input,
                       "{input} has {count} geometry columns, {choices}; keep only one", input, names.size(),
                       list_names(names));
  }
  for (const ArrowType& column : table.children) names.push_back(column.name);
  throw UsageError(code::wrong_geometry_kind,
                   "{input} has no geometry column: none of {choices} has a GeoArrow type, or is WKB named "
                   "geometry",
                   input, list_names(names));
}

ArrowType wkb_type(const std::string& name, const Crs& crs, const GeometryColumn* like) {
  std::string metadata = "{}";
  if (crs && like && same_crs(crs, like->crs)) {
    metadata = like->crs_metadata;
  } else if (crs) {
    const GdalErrors held;
    const char* const options[] = {"MULTILINE=NO", nullptr};
    char* text = nullptr;
    const OGRErr error = definition_of(crs)->exportToPROJJSON(&text, options);
    const std::unique_ptr<char, ReleaseWith<VSIFree>> owner(text);
    if (error != OGRERR_NONE)
      throw Failure(code::bad_crs, "{crs} cannot be written as PROJJSON", crs->name());
    metadata = fmt::format(R"({{"crs":{},"crs_type":"projjson"}})", text);
  }
  ArrowType type("z", name);
  type.metadata = {{"ARROW:extension:name", "geoarrow.wkb"}, {"ARROW:extension:metadata", metadata}};
  return type;
}

}  // namespace overlace::driver
