// GeoArrow's layouts, as WKB.
#include <fmt/core.h>
#include <ogr_geometry.h>

#include <algorithm>
#include <array>

#include "arrow/geometry_column.hpp"
#include "layers/gdal_errors.hpp"
#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {
namespace {

// In the order of WKB's types, which a union's type ids follow too.
constexpr std::array<std::string_view, 8> layout_names = {
    "geometry",   "point",           "linestring",   "polygon",
    "multipoint", "multilinestring", "multipolygon", "geometrycollection"};
// How many lists lie around the coordinates of each.
constexpr std::array<int, 7> list_depths = {0, 0, 1, 2, 1, 2, 3};

[[noreturn]] void refuse_layout(std::string_view name) {
  throw BadArrow(fmt::format("its geometry is not laid out as GeoArrow's {}", name));
}

bool is_real(const ArrowType& type) { return type.values().meaning == ArrowType::Meaning::real; }

// What WKB adds to a type for the ordinates that this layout has.
std::uint32_t ordinate_code(const ArrowType& geometry, WkbType kind) {
  const auto index = static_cast<std::size_t>(kind);
  const ArrowType* type = &geometry;
  for (int depth = 0; depth < list_depths.at(index); ++depth) {
    if (!type->is_list()) refuse_layout(layout_names.at(index));
    type = &type->children[0].values();
  }
  const bool is_struct = type->layout == ArrowType::Layout::structure;
  const std::size_t count = is_struct ? type->children.size() : type->width;
  if ((!is_struct && type->layout != ArrowType::Layout::fixed_list) || count < 2 || count > 4 ||
      !std::ranges::all_of(type->children, is_real))
    refuse_layout(layout_names.at(index));
  if (is_struct && type->children[0].name == "y") refuse_layout(layout_names.at(index));
  if (count != 3) return count == 2 ? 0 : 3000;
  return type->children.back().name.ends_with('m') ? 2000 : 1000;
}

double ordinate(const ArrowValue& value) {
  if (value.is_null()) throw BadArrow("a coordinate is null");
  return value.real();
}

void append_point(const ArrowValue& point, std::string& out) {
  if (point.type().layout == ArrowType::Layout::structure) {
    for (std::size_t i = 0; i < point.type().children.size(); ++i)
      append_number(ordinate(point.member(i)), out);
    return;
  }
  const auto [first, end] = point.items();
  for (std::int64_t row = first; row < end; ++row) append_number(ordinate(point.child(0, row)), out);
}

template <class Append>
void append_each(const ArrowValue& list, std::string& out, const Append& append) {
  const auto [first, end] = list.items();
  append_number(static_cast<std::uint32_t>(end - first), out);
  for (std::int64_t row = first; row < end; ++row) {
    const ArrowValue item = list.child(0, row);
    if (item.is_null()) throw BadArrow("a part of its geometry is null");
    append(item, out);
  }
}

void append_points(const ArrowValue& list, std::string& out) { append_each(list, out, append_point); }

void append_header(WkbType kind, std::uint32_t ordinates, std::string& out) {
  out += '\1';
  append_number(static_cast<std::uint32_t>(kind) + ordinates, out);
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the type, which is limited
void append_geometry(const ArrowValue& value, WkbType kind, std::string& out) {
  if (kind == WkbType::any) {
    if (!value.type().is_union()) refuse_layout("geometry");
    const auto [position, chosen] = value.choice();
    const int id = value.type().type_ids[position] % 10;
    if (id < 1 || id > 7) refuse_layout("geometry");
    if (!chosen.is_null()) return append_geometry(chosen, static_cast<WkbType>(id), out);
    if (!out.empty()) throw BadArrow("a part of its geometry is null");
    return;
  }
  if (kind == WkbType::collection && !value.type().is_list()) refuse_layout("geometrycollection");
  append_header(kind, kind == WkbType::collection ? 0 : ordinate_code(value.type(), kind), out);
  if (kind == WkbType::point) return append_point(value, out);
  if (kind == WkbType::line) return append_points(value, out);
  if (kind == WkbType::polygon) return append_each(value, out, append_points);
  const auto part =
      kind == WkbType::collection ? WkbType::any : static_cast<WkbType>(static_cast<int>(kind) - 3);
  append_each(value, out, [&](const ArrowValue& item, std::string& to) { append_geometry(item, part, to); });
}

// The least ordinates come first, and then as many greatest.
void append_box(const ArrowValue& box, std::string& out) {
  const std::vector<ArrowType>& members = box.type().children;
  if (box.type().layout != ArrowType::Layout::structure || members.size() < 4 || members.size() % 2 != 0 ||
      !std::ranges::all_of(members, is_real))
    refuse_layout("box");
  const std::size_t half = members.size() / 2;
  const Point low{ordinate(box.member(0)), ordinate(box.member(1))};
  const Point high{ordinate(box.member(half)), ordinate(box.member(half + 1))};
  if (low.y > high.y) return;
  if (low.x > high.x) throw BadArrow("its box wraps around the globe; give it as a polygon");
  append_header(WkbType::polygon, 0, out);
  append_number<std::uint32_t>(1, out);
  append_number<std::uint32_t>(5, out);
  for (const double number : {low.x, low.y, high.x, low.y, high.x, high.y, low.x, high.y, low.x, low.y})
    append_number(number, out);
}

void append_wkt(std::string_view text, std::string& out) {
  const GdalErrors held;
  OGRGeometry* parsed = nullptr;
  const OGRErr error = OGRGeometryFactory::createFromWkt(std::string(text).c_str(), nullptr, &parsed);
  const OGRGeometryUniquePtr geometry(parsed);
  if (error != OGRERR_NONE) throw BadArrow("its WKT is broken");
  out.resize(geometry->WkbSize());
  geometry->exportToWkb(wkbNDR, reinterpret_cast<unsigned char*>(out.data()), wkbVariantIso);
}

}  // namespace

std::string_view as_wkb(const ArrowValue& value, std::string_view encoding, std::string& scratch) {
  scratch.clear();
  if (encoding == "wkb" || encoding == "wkt") {
    const bool is_text = encoding == "wkt";
    if (value.type().meaning != (is_text ? ArrowType::Meaning::text : ArrowType::Meaning::binary))
      refuse_layout(encoding);
    if (!is_text) return value.bytes();
    append_wkt(value.bytes(), scratch);
  } else if (encoding == "box") {
    append_box(value, scratch);
  } else {
    const auto index =
        static_cast<std::size_t>(std::ranges::find(layout_names, encoding) - layout_names.begin());
    if (index == layout_names.size())
      throw BadArrow(fmt::format("its geometry's encoding \"{}\" is not known", encoding));
    append_geometry(value, static_cast<WkbType>(index), scratch);
  }
  return scratch;
}

}  // namespace overlace::driver
