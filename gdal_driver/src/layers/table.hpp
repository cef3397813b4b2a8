// Features in memory: what readers give to tools, and what tools give to writers.
#pragma once
#include <ogr_core.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "layers/field_domain.hpp"
#include "overlace/control.hpp"
#include "overlace/geometry.hpp"

class OGRSpatialReference;

namespace overlace::driver {

struct Field {
  std::string name;
  OGRFieldType type = OFTString;
  OGRFieldSubType subtype = OFSTNone;
  int width = 0, precision = 0;
  std::string alias = {}, comment = {};
  // Null for none. It does not hold for values that are computed from the field's, such as sums.
  std::shared_ptr<const FieldDomain> domain = {};
};

// The field for sums or shares of another's values. They mean the same, but need not lie in its domain.
inline Field computed_field(const Field& from, OGRFieldType type) {
  return {.name = from.name, .type = type, .alias = from.alias, .comment = from.comment};
}

// In x, y order whatever its authority says. Null where unknown.
using Crs = std::shared_ptr<const OGRSpatialReference>;

// Attribute values, row after row. Strings, lists and blobs point into what keep() gave or, in a
// batch of result rows, into a Source that outlives it. See fields.hpp for making and reading cells.
class Values {
 public:
  Values() = default;
  Values(Values&&) noexcept = default;
  Values& operator=(Values&&) noexcept = default;

  // A copy of the bytes, aligned for any cell's items and followed by a zero, that lives as long as this.
  void* keep(const void* bytes, std::size_t size);
  std::size_t bytes() const { return cells.size() * sizeof(OGRField) + kept_; }

  std::vector<OGRField> cells;

 private:
  std::vector<std::vector<char>> blocks_;
  std::size_t kept_ = 0;
};

// One input layer, read whole. Row i of the values and ids belongs to feature i of the shapes.
struct Source {
  std::string name;  // for messages: no password in it
  std::string layer_name;
  Crs crs;
  OGRwkbGeometryType declared_type = wkbUnknown;
  std::vector<Field> fields;
  Layer shapes;
  Values values;
  std::vector<GIntBig> ids;

  const OGRField& value(std::size_t row, std::size_t field) const {
    return values.cells[row * fields.size() + field];
  }
};

struct Schema {
  std::vector<Field> fields;
  // With its Z and M flags. wkbNone: a table. wkbUnknown: each row gets the type that fits it.
  OGRwkbGeometryType type = wkbUnknown;
  Crs crs;
  // Whether the rows bring their own feature ids, which must all differ.
  bool has_ids = false;
};

// Some result rows: a feature in `shapes` and one cell per field in `values` for each.
struct Batch {
  Layer shapes;
  Values values;
  std::vector<std::int64_t> ids;  // one for each row, if the schema has ids
};

// Result rows that are made on demand, so that tracing and encoding run beside writing.
struct RowSource {
  std::size_t size = 0;
  // Appends the rows [begin, end) to the batch. Called from several threads at once.
  std::function<void(std::size_t begin, std::size_t end, Batch& batch)> fill;
};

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
