#include "layers/direct/shp_record.hpp"

#include <algorithm>
#include <cmath>

#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {
namespace {

// Ten more is the same with heights.
constexpr std::int32_t shp_null = 0, shp_point = 1, shp_multipoint = 8;
constexpr bool has_heights(std::int32_t type) { return type > 10; }

double height_at(const Path& path, std::size_t i) {
  return path.z.empty() || std::isnan(path.z[i]) ? 0 : path.z[i];
}

template <class Visit>
void for_each_path(const Shape& shape, const Visit& visit) {
  for (std::size_t i = shape.first; i < shape.end; ++i) visit(shape.layer.path(shape.feature, i));
}

void append_box(const Box& box, std::string& out) {
  for (const double bound : {box.min.x, box.min.y, box.max.x, box.max.y}) append_number(bound, out);
}

void append_counts(const Shape& shape, bool has_parts, std::string& out) {
  Box box;
  std::vector<std::uint32_t> starts = {0};
  for_each_path(shape, [&](const Path& path) {
    for (const Point point : path.points) box.add(point);
    starts.push_back(starts.back() + static_cast<std::uint32_t>(path.points.size()));
  });
  append_box(box, out);
  if (has_parts) append_number(static_cast<std::uint32_t>(starts.size() - 1), out);
  append_number(starts.back(), out);
  for (std::size_t i = 0; has_parts && i + 1 < starts.size(); ++i) append_number(starts[i], out);
}

void append_points(std::span<const Point> points, std::string& out) {
  if (std::endian::native == std::endian::little)
    out.append(reinterpret_cast<const char*>(points.data()), points.size_bytes());
  else
    for (const Point point : points) append_number(point.x, out), append_number(point.y, out);
}

void append_heights(const Shape& shape, bool with_range, std::string& out) {
  std::vector<double> heights;
  for_each_path(shape, [&](const Path& path) {
    for (std::size_t i = 0; i < path.points.size(); ++i) heights.push_back(height_at(path, i));
  });
  const auto [least, most] = std::ranges::minmax(heights);
  if (with_range) append_number(least, out), append_number(most, out);
  for (const double height : heights) append_number(height, out);
}

}  // namespace

void ShpBounds::add(const ShpBounds& other) {
  box.add(other.box);
  least_z = std::min(least_z, other.least_z);
  most_z = std::max(most_z, other.most_z);
}

void append_shp_shape(const Shape& shape, std::int32_t type, std::string& out) {
  if (shape.first == shape.end) return append_number(shp_null, out);
  const std::int32_t flat = type % 10;
  append_number(type, out);
  if (flat != shp_point) append_counts(shape, flat != shp_multipoint, out);
  for_each_path(shape, [&](const Path& path) { append_points(path.points, out); });
  if (has_heights(type)) append_heights(shape, flat != shp_point, out);
}

ShpBounds shp_bounds(std::string_view content) {
  const unsigned char* bytes = as_bytes(content).data();
  const auto count = [&](std::size_t at) {
    return load_number<std::int32_t>(bytes + at, std::endian::little);
  };
  const auto real = [&](std::size_t at) { return load_number<double>(bytes + at, std::endian::little); };
  const std::int32_t type = count(0), flat = type % 10;
  if (type == shp_null) return {};
  const Point first{real(4), real(12)};
  ShpBounds bounds{{first, flat == shp_point ? first : Point{real(20), real(28)}}};
  if (!has_heights(type)) return bounds;
  if (flat == shp_point) return {bounds.box, real(20), real(20)};
  const auto points = static_cast<std::size_t>(count(flat == shp_multipoint ? 36 : 40));
  const std::size_t range = content.size() - sizeof(double) * (points + 2);
  return {bounds.box, real(range), real(range + 8)};
}

std::string shp_header(std::int32_t type, std::size_t file_bytes, const ShpBounds& bounds) {
  constexpr std::int32_t file_code = 9994, version = 1000;
  std::string header;
  append_number(file_code, header, std::endian::big);
  header.resize(24);
  append_number(static_cast<std::uint32_t>(file_bytes / 2), header, std::endian::big);
  append_number(version, header);
  append_number(type, header);
  if (!bounds.box.empty()) append_box(bounds.box, header);
  if (bounds.least_z <= bounds.most_z)
    append_number(bounds.least_z, header), append_number(bounds.most_z, header);
  header.resize(100);
  return header;
}

}  // namespace overlace::driver
