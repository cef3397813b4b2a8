#include "layers/types.hpp"

#include <ogr_api.h>

#include <algorithm>

namespace overlace::driver {
namespace {

// In the order of FieldType.
constexpr OGRFieldType ogr_field_types[] = {OFTInteger,     OFTInteger64,     OFTReal,     OFTString,
                                            OFTBinary,      OFTDate,          OFTTime,     OFTDateTime,
                                            OFTIntegerList, OFTInteger64List, OFTRealList, OFTStringList};

static_assert(static_cast<int>(Subtype::float32) == OFSTFloat32 &&
              static_cast<int>(Subtype::uuid) == OFSTUUID);

}  // namespace

OGRFieldType ogr_type(FieldType type) { return ogr_field_types[static_cast<int>(type)]; }

OGRFieldSubType ogr_subtype(Subtype subtype) { return static_cast<OGRFieldSubType>(subtype); }

FieldType field_type_of(OGRFieldType type) {
  const auto* found = std::ranges::find(ogr_field_types, type);
  return found == std::end(ogr_field_types) ? FieldType::text
                                            : static_cast<FieldType>(found - ogr_field_types);
}

Subtype subtype_of(OGRFieldSubType subtype) {
  return subtype <= OFSTUUID ? static_cast<Subtype>(subtype) : Subtype::none;
}

const char* field_type_name(FieldType type) { return OGR_GetFieldTypeName(ogr_type(type)); }

OGRwkbGeometryType ogr_type(const std::optional<GeometryType>& type) {
  return type ? OGR_GT_SetModifier(static_cast<OGRwkbGeometryType>(type->flat), type->has_z, type->has_m)
              : wkbNone;
}

std::optional<GeometryType> geometry_type_of(OGRwkbGeometryType type) {
  if (type == wkbNone) return std::nullopt;
  const OGRwkbGeometryType flat = OGR_GT_GetLinear(wkbFlatten(type));
  return GeometryType{flat <= wkbGeometryCollection ? static_cast<WkbType>(flat) : WkbType::any,
                      OGR_GT_HasZ(type) != 0, OGR_GT_HasM(type) != 0};
}

}  // namespace overlace::driver
