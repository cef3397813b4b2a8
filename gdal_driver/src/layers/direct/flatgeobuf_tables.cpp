#include "layers/direct/flatgeobuf_tables.hpp"

#include <flatbuffers/flatbuffers.h>

#include <cmath>

#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {
namespace {

using Builder = flatbuffers::FlatBufferBuilder;
using Link = flatbuffers::Offset<void>;
using FlatTable = flatbuffers::Table;

constexpr std::size_t magic_bytes = 8;

// The fields of the format's tables, by their order in header.fbs and feature.fbs.
constexpr flatbuffers::voffset_t slot(int field) {
  return static_cast<flatbuffers::voffset_t>(4 + 2 * field);
}
namespace in_header {
constexpr auto name = slot(0), envelope = slot(1), geometry_type = slot(2), has_z = slot(3),
               columns = slot(7), features_count = slot(8), crs = slot(10), title = slot(11),
               description = slot(12), metadata = slot(13);
}
namespace in_geometry {
constexpr auto ends = slot(0), xy = slot(1), z = slot(2), type = slot(6), parts = slot(7);
}
constexpr auto type_in_column = slot(1), geometry_in_feature = slot(0), properties_in_feature = slot(1);
enum ColumnType : std::uint8_t {
  fgb_bool = 2,
  fgb_short = 3,
  fgb_int = 5,
  fgb_long = 7,
  fgb_float = 9,
  fgb_double = 10,
  fgb_date_time = 13
};

const FlatTable& header_table(const std::string& file) {
  return *flatbuffers::GetSizePrefixedRoot<FlatTable>(file.data() + magic_bytes);
}

void append_finished(Builder& builder, flatbuffers::uoffset_t start, std::string& out) {
  builder.FinishSizePrefixed(Link(builder.EndTable(start)));
  out.append(reinterpret_cast<const char*>(builder.GetBufferPointer()), builder.GetSize());
}

// The builder's memory, and that for what goes into it.
struct FeatureBuffers {
  Builder builder;
  std::vector<double> xy, z;
  std::vector<std::uint32_t> ends;
  std::string properties;
};

std::size_t most_bytes_of(const Shape& shape) {
  constexpr std::size_t for_tables = 128;
  std::size_t bytes = for_tables;
  for (std::size_t i = shape.first; i < shape.end; ++i)
    bytes += for_tables + sizeof(Point3) * shape.layer.path(shape.feature, i).points.size();
  return bytes;
}

// Any type but a multipolygon, whose parts are geometries of their own.
Link add_paths(const Shape& shape, WkbType type, bool has_z, FeatureBuffers& buffers) {
  auto& [builder, xy, z, ends, properties] = buffers;
  xy.clear(), z.clear(), ends.clear();
  for (std::size_t i = shape.first; i < shape.end; ++i) {
    const Path path = shape.layer.path(shape.feature, i);
    for (std::size_t j = 0; j < path.points.size(); ++j) {
      xy.push_back(path.points[j].x), xy.push_back(path.points[j].y);
      if (has_z) z.push_back(path.z.empty() || std::isnan(path.z[j]) ? 0 : path.z[j]);
    }
    if (path.kind != PathKind::point) ends.push_back(static_cast<std::uint32_t>(xy.size() / 2));
  }
  const Link ends_link = ends.size() > 1 ? builder.CreateVector(ends).Union() : Link();
  const Link xy_link = builder.CreateVector(xy).Union(),
             z_link = has_z ? builder.CreateVector(z).Union() : Link();
  const auto start = builder.StartTable();
  builder.AddOffset(in_geometry::ends, ends_link);
  builder.AddOffset(in_geometry::xy, xy_link);
  builder.AddOffset(in_geometry::z, z_link);
  builder.AddElement(in_geometry::type, static_cast<std::uint8_t>(type));
  return builder.EndTable(start);
}

Link add_geometry(const Shape& shape, WkbType type, bool has_z, FeatureBuffers& buffers) {
  if (type != WkbType::multi_polygon) return add_paths(shape, type, has_z, buffers);
  std::vector<Link> parts;
  for_each_part(
      shape, [&](const Shape& part) { parts.push_back(add_paths(part, WkbType::polygon, has_z, buffers)); });
  const auto parts_link = buffers.builder.CreateVector(parts);
  const auto start = buffers.builder.StartTable();
  buffers.builder.AddOffset(in_geometry::parts, parts_link);
  buffers.builder.AddElement(in_geometry::type, static_cast<std::uint8_t>(type));
  return buffers.builder.EndTable(start);
}

void append_property(std::uint8_t type, const Column& column, std::size_t row, std::string& out) {
  const auto append_sized = [&](std::string_view bytes) {
    append_number(static_cast<std::uint32_t>(bytes.size()), out);
    out += bytes;
  };
  switch (type) {
    case fgb_bool:
      return append_number(static_cast<std::uint8_t>(column.integer(row) != 0), out);
    case fgb_short:
      return append_number(static_cast<std::int16_t>(column.integer(row)), out);
    case fgb_int:
      return append_number(static_cast<std::int32_t>(column.integer(row)), out);
    case fgb_long:
      return append_number(column.integer(row), out);
    case fgb_float:
      return append_number(static_cast<float>(column.real(row)), out);
    case fgb_double:
      return append_number(column.real(row), out);
    case fgb_date_time:
      return append_sized(date_text(column.date_time(row)) + 'T' + time_text(column.date_time(row), true));
    default:
      const bool is_bytes = column.type() == FieldType::text || column.type() == FieldType::binary;
      is_bytes ? append_sized(column.text(row)) : append_sized(column.as_text(row));
  }
}

}  // namespace

FlatGeobufHeader::FlatGeobufHeader(std::string file) : file_(std::move(file)) {
  constexpr std::size_t start = magic_bytes + sizeof(std::uint32_t);
  if (file_.size() <= start ||
      start + flatbuffers::GetPrefixedSize(as_bytes(file_).data() + magic_bytes) != file_.size())
    throw std::invalid_argument("its header is not whole");
  const FlatTable& header = header_table(file_);
  type_ = WkbType{header.GetField<std::uint8_t>(in_header::geometry_type, 0)};
  has_z_ = header.GetField<std::uint8_t>(in_header::has_z, 0) != 0;
  using Columns = flatbuffers::Vector<flatbuffers::Offset<FlatTable>>;
  if (const auto* columns = header.GetPointer<const Columns*>(in_header::columns))
    for (const FlatTable* column : *columns)
      column_types_.push_back(column->GetField<std::uint8_t>(type_in_column, 0));
}

void FlatGeobufHeader::append_feature(const Record& record, std::string& out) const {
  thread_local FeatureBuffers buffers;
  Builder& builder = buffers.builder;
  builder.Clear();
  buffers.properties.clear();
  for (std::size_t i = 0; i < column_types_.size(); ++i) {
    if (record.columns[i].is_null(record.row)) continue;
    append_number(static_cast<std::uint16_t>(i), buffers.properties);
    append_property(column_types_[i], record.columns[i], record.row, buffers.properties);
  }
  if (most_bytes_of(record.shape) + buffers.properties.size() > FLATBUFFERS_MAX_BUFFER_SIZE)
    throw std::length_error("a feature of FlatGeobuf holds 2 GB");
  const Link geometry = add_geometry(record.shape, type_, has_z_, buffers);
  const auto properties =
      builder.CreateVector(as_bytes(buffers.properties).data(), buffers.properties.size());
  const auto start = builder.StartTable();
  builder.AddOffset(geometry_in_feature, geometry);
  if (!buffers.properties.empty()) builder.AddOffset(properties_in_feature, properties);
  append_finished(builder, start, out);
}

// The earlier header is taken in whole, so that a new table can point to its name, columns and CRS.
std::string FlatGeobufHeader::completed(std::size_t features, const Box& extent) const {
  Builder builder;
  const auto earlier = as_bytes(file_).subspan(magic_bytes);
  builder.PreAlign(earlier.size(), sizeof(double));
  builder.PushBytes(earlier.data(), earlier.size());
  const flatbuffers::uoffset_t earlier_start = builder.GetSize();  // a builder counts from the end
  const auto envelope =
      builder.CreateVector(std::vector{extent.min.x, extent.min.y, extent.max.x, extent.max.y});

  const auto start = builder.StartTable();
  using namespace in_header;
  for (const auto field : {name, columns, crs, title, description, metadata})
    if (const auto* found = header_table(file_).GetPointer<const unsigned char*>(field))
      builder.AddOffset(field,
                        Link(earlier_start - static_cast<flatbuffers::uoffset_t>(found - earlier.data())));
  builder.AddOffset(in_header::envelope, envelope);
  builder.AddElement(features_count, static_cast<std::uint64_t>(features));
  builder.AddElement(geometry_type, static_cast<std::uint8_t>(type_));
  builder.AddElement(has_z, static_cast<std::uint8_t>(has_z_));
  std::string bytes = file_.substr(0, magic_bytes);
  append_finished(builder, start, bytes);
  return bytes;
}

}  // namespace overlace::driver
