// Result rows as bytes: made on all threads, and handed over in order.
#pragma once
#include "layers/writer.hpp"
#include "overlace/internal/wkb.hpp"

namespace overlace::driver {

// One row, for a format that keeps its shape and its values together.
struct Record {
  const Shape& shape;
  std::span<const Column> columns;
  std::size_t row;  // in the columns
  std::int64_t id;
};

struct RowEncoding {
  enum class Form { none, wkb, wkt, geopackage, records };
  // Of shells; holes run the other way. Any but `untouched` also closes the rings.
  enum class Winding { untouched, as_given, clockwise, anticlockwise };
  // It is called from several threads at once.
  using AppendRecord = std::function<void(const Record&, std::string& out)>;
  Form form = Form::wkb;
  WkbType type = WkbType::any;
  bool with_z = false, with_m = false;
  bool own_ordinates = false;  // a row gets Z or M only if it has some
  FindCurve curves;            // set if arcs are written
  bool explode = false;
  bool with_ids = false;
  bool times_in_utc = false;
  bool with_boxes = false;
  Winding winding = Winding::untouched;
  int srs_id = 0;  // of a GeoPackage
  std::vector<Field> fields;
  std::vector<std::size_t> as_text;  // the fields whose values become text

  AppendRecord append_record;

  void set_records(AppendRecord append) { form = Form::records, append_record = std::move(append); }
  // Sets the type, Z and M, and for wkbNone the form.
  void set_type(OGRwkbGeometryType layer_type);
  // Sets the fields, the ids and whether to explode. Throws UsageError.
  void set_rows(const Schema& schema, const WriteOptions& options);
};

struct EncodedRows {
  struct Row {
    std::size_t values;      // its row in the columns
    std::size_t begin, end;  // of its geometry or record in `bytes`; equal for none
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
