// Features of GeoJSON, in a collection or as a sequence, laid out as GDAL does.
#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "layers/direct/direct_inserters.hpp"
#include "layers/output/output_file.hpp"
#include "layers/output/value_warnings.hpp"
#include "layers/parse/csv_records.hpp"
#include "layers/parse/geojson_parser.hpp"
#include "layers/parse/json_text.hpp"

namespace overlace::driver {
namespace {

// JSON's arrays and objects. `append_items` calls next() before each item.
template <class AppendItems>
void append_bracketed(std::string_view brackets, std::string& out, const AppendItems& append_items) {
  out += brackets[0];
  bool is_first = true;
  append_items(
      [&] { out += std::exchange(is_first, false) ? std::string_view(" ") : std::string_view(", "); });
  (out += ' ') += brackets[1];
}

void append_position(const Path& path, std::size_t i, bool with_z, std::string& out) {
  append_bracketed("[]", out, [&](const auto& next) {
    next(), append_json_real(path.points[i].x, out);
    next(), append_json_real(path.points[i].y, out);
    if (with_z) next(), append_json_real(path.z.empty() || !std::isfinite(path.z[i]) ? 0 : path.z[i], out);
  });
}

void append_path(const Path& path, bool with_z, std::string& out) {
  append_bracketed("[]", out, [&](const auto& next) {
    for (std::size_t i = 0; i < path.points.size(); ++i) next(), append_position(path, i, with_z, out);
    if (path.kind >= PathKind::shell && path.points.front() != path.points.back())
      next(), append_position(path, 0, with_z, out);
  });
}

void append_part(const Shape& part, bool with_z, std::string& out) {
  const Path first = part.layer.path(part.feature, part.first);
  if (first.kind == PathKind::point) return append_position(first, 0, with_z, out);
  if (first.kind == PathKind::line) return append_path(first, with_z, out);
  append_bracketed("[]", out, [&](const auto& next) {
    for (std::size_t i = part.first; i < part.end; ++i)
      next(), append_path(part.layer.path(part.feature, i), with_z, out);
  });
}

void append_geometry(const Shape& shape, WkbType type, bool with_z, std::string& out) {
  const WkbType simplest = simplest_type(shape);
  if (simplest == WkbType::any) return void(out += "null");
  if (type == WkbType::any || !fits_type(simplest, type)) type = simplest;
  const bool is_collection = type == WkbType::collection;
  out.append(R"({ "type": ")").append(geojson_type_name(type));
  out += is_collection ? R"(", "geometries": )" : R"(", "coordinates": )";
  if (type <= WkbType::polygon) {
    append_part(shape, with_z, out);
  } else {
    append_bracketed("[]", out, [&](const auto& next) {
      for_each_part(shape, [&](const Shape& part) {
        next();
        is_collection ? append_geometry(part, WkbType::any, with_z, out) : append_part(part, with_z, out);
      });
    });
  }
  out += " }";
}

void append_real_value(double value, Subtype subtype, std::string& out) {
  if (!std::isfinite(value)) return void(out += "null");
  // The digits of a float are fewer than those of the same number as a double.
  const auto single = static_cast<float>(subtype == Subtype::float32 && std::abs(value) < 1e38 ? value : 0);
  append_json_real(single == value ? plain_real(fmt::format("{}", single)).value_or(value) : value, out);
}

void append_value(const Column& column, std::size_t row, Subtype subtype, std::string& out) {
  if (column.is_null(row)) return void(out += "null");
  switch (column.type()) {
    case FieldType::int32:
    case FieldType::int64:
      out += subtype != Subtype::boolean ? std::to_string(column.integer(row))
             : column.integer(row)       ? "true"
                                         : "false";
      return;
    case FieldType::real:
      return append_real_value(column.real(row), subtype, out);
    case FieldType::text:
      if (const auto json = subtype == Subtype::json ? compact_json(column.text(row)) : std::nullopt)
        return void(out += *json);
      return append_json_string(column.text(row), out);
    case FieldType::date_time:
      return append_json_string(
          date_text(column.date_time(row)) + 'T' + time_text(column.date_time(row), true), out);
    default:
      if (!is_list(column.type())) return append_json_string(column.as_text(row), out);
  }
  append_bracketed("[]", out, [&](const auto& next) {
    for (std::size_t i = column.first_item(row); i < column.first_item(row + 1); ++i)
      next(), append_value(column.items(), i, subtype, out);
  });
}

// As GDAL does, a file named .geojsons has RFC 8142's mark before each feature.
bool has_record_marks(const std::string& path, const Format& format) {
  return format.layer_options.FetchBool("RS", extension_of(path) == "geojsons");
}

class GeoJsonInserter : public Inserter {
 public:
  GeoJsonInserter(const EmptyLayer& layer, const InsertTarget& target, RowEncoding& encoding)
      : layer_(layer),
        is_sequence_(target.format.is("GeoJSONSeq")),
        lead_(!is_sequence_                                 ? ",\n"
              : has_record_marks(layer.path, target.format) ? "\x1E"
                                                            : ""),
        frame_(read_file(layer.path)),
        file_(layer.path, target.name),
        warnings_(target, layer.fields) {
    // The features of an empty collection are its last array.
    if (!is_sequence_) file_.write(std::string_view(frame_).substr(0, frame_.rfind('[') + 1));
    if (is_sequence_) encoding.winding = RowEncoding::Winding::anticlockwise;
    encoding.set_records(
        [this, &encoding](const Record& record, std::string& out) { append_feature(record, encoding, out); });
  }

  void insert(const EncodedRows& rows) override {
    warnings_.check(rows);
    file_.write(std::string_view(rows.bytes)
                    .substr(std::exchange(is_empty_, false) && !is_sequence_));  // no first comma
  }

  void finish() override {
    if (!is_sequence_) file_.write("\n" + frame_.substr(frame_.rfind(']')));
    file_.close();
  }

 private:
  void append_feature(const Record& record, const RowEncoding& encoding, std::string& out) const {
    (out += lead_) += R"({ "type": "Feature", )";
    if (encoding.with_ids) out += fmt::format(R"("id": {}, )", record.id);
    out += R"("properties": )";
    append_bracketed("{}", out, [&](const auto& next) {
      for (std::size_t i = 0; i < layer_.fields.size(); ++i) {
        const auto column = layer_.columns[i];
        if (!column) continue;
        next(), append_json_string(layer_.fields[i].name, out);
        append_value(record.columns[*column], record.row, encoding.fields[*column].subtype, out += ": ");
      }
    });
    append_geometry(record.shape, encoding.type, encoding.with_z, out += R"(, "geometry": )");
    out += is_sequence_ ? " }\n" : " }";
  }

  EmptyLayer layer_;
  bool is_sequence_, is_empty_ = true;
  std::string lead_, frame_;
  OutputFile file_;
  ValueWarnings warnings_;
};

}  // namespace

std::unique_ptr<Inserter> geojson_inserter(const EmptyLayer& layer, const InsertTarget& target,
                                           RowEncoding& encoding) {
  return std::make_unique<GeoJsonInserter>(layer, target, encoding);
}

}  // namespace overlace::driver
