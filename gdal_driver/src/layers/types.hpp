// The processing library's tables and types, and what GDAL calls them.
#pragma once
#include <ogr_core.h>

#include "layers/names.hpp"
#include "overlace/control.hpp"
#include "request/result.hpp"

namespace overlace::driver {

OGRFieldType ogr_type(FieldType type);
OGRFieldSubType ogr_subtype(Subtype subtype);
FieldType field_type_of(OGRFieldType type);
Subtype subtype_of(OGRFieldSubType subtype);
// As GDAL spells it.
const char* field_type_name(FieldType type);

// wkbNone for nothing.
OGRwkbGeometryType ogr_type(const std::optional<GeometryType>& type);
// A curved type gives the linear one that it becomes on reading.
std::optional<GeometryType> geometry_type_of(OGRwkbGeometryType type);

// Where a tool's result goes: begin() once, write() any number of times, then finish().
// Without finish(), nothing is left behind and what was there before is untouched.
class Sink {
 public:
  virtual ~Sink() = default;
  virtual void begin(const Schema& schema) = 0;
  virtual void write(const RowSource& rows, const Control& control) = 0;
  virtual void finish() = 0;
};

}  // namespace overlace::driver
