// The part of LayerSink that gives each of the rows' fields one in the layer.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "layers/cells.hpp"
#include "layers/domains.hpp"
#include "layers/output/layer_sink.hpp"

namespace overlace::driver {
namespace {

// The nearest that the format has: text holds any value.
Field storable(Field field, const Format& format) {
  const auto has_type = [&](FieldType type) {
    return format.driver &&
           driver_lists(format.driver, GDAL_DMD_CREATIONFIELDDATATYPES, field_type_name(type));
  };
  if (has_type(FieldType::text) && !has_type(field.type)) {
    const bool is_list = std::string_view(field_type_name(field.type)).ends_with("List");
    field.type = field.type == FieldType::int64 ? FieldType::real : FieldType::text;
    field.subtype = is_list ? Subtype::json : Subtype::none;
    field.width = field.precision = 0;
  }
  // In a CSV file, GDAL would round numbers to 15 digits and give dates slashes.
  if (format.is("CSV") && !format.layer_options.FetchBool("CREATE_CSVT", false))
    field = {.name = field.name, .input = field.input};
  // Elsewhere it would round numbers to their declared digits.
  if (is_numeric(field) && !format.is_shapefile() && !format.is("Memory") && !format.is("FlatGeobuf"))
    field.width = field.precision = 0;
  // MapInfo's widths are fixed, and count bytes rather than characters.
  if (format.is("MapInfo File") && field.type == FieldType::text)
    field.width = 3 * std::min(field.width, 1 << 16);
  if (format.text_bytes > 0) field.width = std::min(field.width, static_cast<int>(format.text_bytes));
  return field;
}

}  // namespace

void LayerSink::create_fields(std::vector<Field> fields, InsertTarget& target, GdalErrors& errors) {
  make_names_unique(fields, notes_, format_.reserved_names, format_.name_bytes);
  std::set<std::string> aliases;
  for (Field& field : fields) {
    // A GeoPackage takes each alias once in a table.
    if (!field.alias.empty() && !aliases.insert(field.alias).second) field.alias += " (" + field.name + ")";
    const Field stored = storable(field, format_);
    if (stored.type != field.type && !is_numeric(field) && !format_.is("CSV") && !format_.is_json())
      notes_.warn(code::format_limit, "{format} has no {type} fields, so {field} is written as text",
                  format_.name, field_type_name(field.type), field.name);
    target.fields.push_back(add_field(stored, errors));
  }
}

// The earlier file's fields in their order, but with the types of the values that go there.
void LayerSink::copy_fields(const Schema& schema, InsertTarget& target, GdalErrors& errors) {
  std::vector<Field> fields = fields_of(earlier_);
  for (std::size_t i = 0; i < schema.fields.size(); ++i) {
    if (target.fields[i] < 0) continue;
    Field& field = fields[target.fields[i]];
    field = {field.name, schema.fields[i].type, schema.fields[i].subtype};
  }
  for (const Field& field : fields) add_field(storable(field, format_), errors);
}

int LayerSink::add_field(const Field& field, GdalErrors& errors) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer_);
  const int position = OGR_FD_GetFieldCount(definition);
  if (!OGR_L_TestCapability(layer_, OLCCreateField)) {
    const int existing = OGR_FD_GetFieldIndex(definition, field.name.c_str());
    if (existing < 0)
      notes_.warn(code::format_limit, "{format} has a fixed set of fields, so {field} is left out",
                  format_.name, field.name);
    return existing;
  }
  const FieldPtr created = field_definition(field);
  if (field.domain && GDALDatasetTestCapability(dataset_, ODsCAddFieldDomain)) {
    try {
      OGR_Fld_SetDomainName(created.get(), add_domain(dataset_, field).c_str());
    } catch (const Failure& cause) {
      notes_.warn(code::format_limit,
                  "{output}: field {field} is written without its domain {other_field}: {cause}", output_,
                  field.name, field.domain->name, cause.what());
    }
  }
  const OGRErr status = OGR_L_CreateField(layer_, created.get(), TRUE);
  errors.check(status == OGRERR_NONE, fmt::format("cannot create field {} in {}", field.name, output_));
  // Some formats have a field of that name from the start.
  if (OGR_FD_GetFieldCount(definition) == position)
    return OGR_FD_GetFieldIndex(definition, field.name.c_str());
  const std::string name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, position));
  if (name != field.name) notes_.rename({field.name, name, field.input});
  return position;
}

void LayerSink::match_fields(OGRLayerH layer, const Schema& schema, InsertTarget& target) {
  std::vector<std::string> names;
  for (const Field& field : fields_of(layer)) names.push_back(field.name);
  // A field also goes where a new layer would have put it: population_total to a Shapefile's population.
  std::vector<Field> as_new = schema.fields;
  Notes untold;
  make_names_unique(as_new, untold, format_.reserved_names, format_.name_bytes);
  for (std::size_t i = 0; i < as_new.size(); ++i) {
    const std::string& name = schema.fields[i].name;
    auto found = find_name(names, as_new[i].name);
    if (found && as_new[i].name != name) notes_.rename({name, names[*found], as_new[i].input});
    if (!found) found = find_name(names, name);
    if (!found) found = find_name(names, format_.laundered(name));
    if (!found)
      notes_.warn(code::append_mismatch, "{output} has no field {field}, so those values are left out",
                  output_, name);
    target.fields.push_back(found ? static_cast<int>(*found) : -1);
  }
}

}  // namespace overlace::driver
