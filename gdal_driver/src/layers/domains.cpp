#include "layers/domains.hpp"

#include <fmt/core.h>
#include <ogr_feature.h>
#include <ogr_p.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "layers/cells.hpp"

namespace overlace::driver {
namespace {

using DomainPtr = std::unique_ptr<OGRFieldDomainHS, ReleaseWith<OGR_FldDomain_Destroy>>;

// Our policies are in the order of GDAL's.
static_assert(static_cast<int>(FieldDomain::Split::geometry_ratio) == OFDSP_GEOMETRY_RATIO);
static_assert(static_cast<int>(FieldDomain::Merge::geometry_weighted) == OFDMP_GEOMETRY_WEIGHTED);

FieldDomain describe_domain(OGRFieldDomainH handle) {
  FieldDomain domain;
  domain.name = OGR_FldDomain_GetName(handle);
  domain.description = OGR_FldDomain_GetDescription(handle);
  domain.split = static_cast<FieldDomain::Split>(OGR_FldDomain_GetSplitPolicy(handle));
  domain.merge = static_cast<FieldDomain::Merge>(OGR_FldDomain_GetMergePolicy(handle));
  const auto bound = [&](auto get) -> std::optional<FieldDomain::Bound> {
    Column column(field_type_of(OGR_FldDomain_GetFieldType(handle)));
    bool inclusive = true;
    const OGRField* value = get(handle, &inclusive);
    if (!value || OGR_RawField_IsUnset(value) || is_null(*value)) return {};
    if (column.type() == FieldType::real && std::isinf(value->Real)) return {};
    append_cell(*value, column);
    return FieldDomain::Bound{column.as_text(0), inclusive};
  };
  switch (OGR_FldDomain_GetDomainType(handle)) {
    case OFDT_CODED:
      for (const OGRCodedValue* item = OGR_CodedFldDomain_GetEnumeration(handle); item->pszCode; ++item) {
        domain.codes.push_back({item->pszCode, {}});
        if (item->pszValue) domain.codes.back().label = item->pszValue;
      }
      break;
    case OFDT_RANGE:
      domain.kind = FieldDomain::Kind::range;
      domain.min = bound(OGR_RangeFldDomain_GetMin);
      domain.max = bound(OGR_RangeFldDomain_GetMax);
      break;
    case OFDT_GLOB:
      domain.kind = FieldDomain::Kind::glob;
      domain.glob = OGR_GlobFldDomain_GetGlob(handle);
  }
  return domain;
}

OGRField bound_cell(const std::optional<FieldDomain::Bound>& bound, const Field& field) {
  OGRField cell{};
  OGR_RawField_SetUnset(&cell);
  if (!bound) return cell;
  const char* text = bound->value.c_str();
  if (field.type == FieldType::real) return real_cell(CPLAtof(text));
  if (field.type == FieldType::int64) return integer64_cell(CPLAtoGIntBig(text));
  if (field.type == FieldType::int32)
    return integer_cell(static_cast<int>(std::clamp<GIntBig>(CPLAtoGIntBig(text), INT_MIN, INT_MAX)));
  if (field.type != FieldType::date_time || !OGRParseDate(text, &cell, 0))
    throw Failure(code::cannot_write, "a field of type {type} cannot have a range",
                  field_type_name(field.type));
  return cell;
}

DomainPtr make_domain(const Field& field, const std::string& name) {
  const FieldDomain& domain = *field.domain;
  const char* description = domain.description.c_str();
  DomainPtr made;
  if (domain.kind == FieldDomain::Kind::coded) {
    std::vector<OGRCodedValue> items;
    for (const FieldDomain::Code& item : domain.codes)
      items.push_back({const_cast<char*>(item.code.c_str()),
                       item.label ? const_cast<char*>(item.label->c_str()) : nullptr});
    items.push_back({nullptr, nullptr});
    made.reset(OGR_CodedFldDomain_Create(name.c_str(), description, ogr_type(field.type),
                                         ogr_subtype(field.subtype), items.data()));
  } else if (domain.kind == FieldDomain::Kind::range) {
    const OGRField min = bound_cell(domain.min, field), max = bound_cell(domain.max, field);
    made.reset(OGR_RangeFldDomain_Create(
        name.c_str(), description, ogr_type(field.type), ogr_subtype(field.subtype), &min,
        !domain.min || domain.min->inclusive, &max, !domain.max || domain.max->inclusive));
  } else {
    made.reset(OGR_GlobFldDomain_Create(name.c_str(), description, ogr_type(field.type),
                                        ogr_subtype(field.subtype), domain.glob.c_str()));
  }
  if (!made) throw Failure(code::cannot_write, "GDAL cannot make it");
  OGR_FldDomain_SetSplitPolicy(made.get(), static_cast<OGRFieldDomainSplitPolicy>(domain.split));
  OGR_FldDomain_SetMergePolicy(made.get(), static_cast<OGRFieldDomainMergePolicy>(domain.merge));
  return made;
}

// Formats differ in what else they keep, and in the order of the codes.
bool allow_the_same(FieldDomain a, FieldDomain b) {
  for (FieldDomain* domain : {&a, &b}) {
    std::ranges::sort(domain->codes, {}, &FieldDomain::Code::code);
    for (FieldDomain::Code& item : domain->codes) item.label = item.label.value_or("");
  }
  return a.kind == b.kind && a.codes == b.codes && a.min == b.min && a.max == b.max && a.glob == b.glob;
}

}  // namespace

void read_domains(GDALDatasetH dataset, OGRLayerH layer, std::vector<Field>& fields) {
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
  if (!dataset) dataset = OGR_L_GetDataset(layer);
#endif
  if (!dataset) return;
  const GdalErrors errors;
  std::map<std::string, std::shared_ptr<const FieldDomain>> known;
  for (int i = 0; i < std::ssize(fields); ++i) {
    const char* name = OGR_Fld_GetDomainName(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), i));
    OGRFieldDomainH handle = name && *name ? GDALDatasetGetFieldDomain(dataset, name) : nullptr;
    if (!handle) continue;
    if (!known[name]) known[name] = std::make_shared<FieldDomain>(describe_domain(handle));
    fields[i].domain = known[name];
  }
}

std::string add_domain(GDALDatasetH dataset, const Field& field) {
  GdalErrors errors;
  std::string name = field.domain->name;
  for (int number = 2; OGRFieldDomainH taken = GDALDatasetGetFieldDomain(dataset, name.c_str()); ++number) {
    // A GeoPackage's domains have no type of their own.
    const bool fits =
        OGR_FldDomain_GetFieldType(taken) == ogr_type(field.type) || driver_name(dataset) == "GPKG";
    if (fits && allow_the_same(describe_domain(taken), *field.domain)) return name;
    name = fmt::format("{}_{}", field.domain->name, number);
  }
  char* reason = nullptr;
  const bool added = GDALDatasetAddFieldDomain(dataset, make_domain(field, name).get(), &reason);
  const std::unique_ptr<char, ReleaseWith<VSIFree>> owner(reason);
  if (!added) throw Failure(code::cannot_write, "{cause}", reason ? reason : errors.take());
  return name;
}

}  // namespace overlace::driver
