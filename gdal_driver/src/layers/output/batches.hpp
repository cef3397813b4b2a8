// Result rows as bytes: made on all threads, and handed over in order.
#pragma once
#include "layers/writer.hpp"
#include "overlace/internal/wkb.hpp"

namespace overlace::driver {

struct RowEncoding {
  enum class Form { none, wkb, wkt, geopackage };
  Form form = Form::wkb;
  WkbType type = WkbType::any;
  bool with_z = false, with_m = false;
  bool explode = false;
  bool with_ids = false;
  bool times_in_utc = false;
  bool clockwise_shells = false;
  int srs_id = 0;  // of a GeoPackage
  std::vector<Field> fields;
  std::vector<std::size_t> as_text;  // the fields whose values become text

  // Sets the type, Z and M, and for wkbNone the form.
  void set_type(OGRwkbGeometryType layer_type);
  // Sets the fields, the ids and whether to explode. Throws UsageError.
  void set_rows(const Schema& schema, const WriteOptions& options);
};

struct EncodedRows {
  struct Row {
    std::size_t values;      // its row in the columns
    std::size_t begin, end;  // in `bytes`; equal for no geometry
    Box box;
    WkbType simplest;
    std::int64_t id = OGRNullFID;
  };
  std::vector<Row> rows;
  std::vector<Column> columns;
  std::string bytes;

  std::string_view geometry(const Row& row) const {
    return std::string_view(bytes).substr(row.begin, row.end - row.begin);
  }
};

// Calls `consume` from one thread at a time, while the others run a few batches ahead.
void encode_in_order(const RowSource& rows, const RowEncoding& encoding, const Control& control,
                     const std::function<void(const EncodedRows&)>& consume);

}  // namespace overlace::driver
