#include <charconv>
#include <cmath>

#include "overlace/internal/byte_order.hpp"
#include "overlace/internal/wkb.hpp"

namespace overlace {
namespace {

// The fewest digits that give the double back, with an exponent only for very small and very large ones.
void append_decimal(double value, std::string& out) {
  const double size = std::abs(value);
  const bool plain = size == 0 || (size >= 1e-4 && size < 1e16);
  const std::chars_format format = plain ? std::chars_format::fixed : std::chars_format::scientific;
  char text[32];
  out.append(text, std::to_chars(std::begin(text), std::end(text), value, format).ptr);
}

WkbType part_type(PathKind kind) {
  return kind == PathKind::point ? WkbType::point : kind == PathKind::line ? WkbType::line : WkbType::polygon;
}

WkbType multi_type(WkbType part) { return static_cast<WkbType>(static_cast<std::uint32_t>(part) + 3); }

bool needs_closing(const Path& path) {
  return path.kind >= PathKind::shell && path.points.front() != path.points.back();
}

// Calls put(value) for each coordinate of a vertex.
template <class Put>
void put_vertex(const Path& path, std::size_t i, bool with_z, bool with_m, const Put& put) {
  put(path.points[i].x);
  put(path.points[i].y);
  if (with_z) put(path.z.empty() || std::isnan(path.z[i]) ? 0.0 : path.z[i]);
  if (with_m) put(path.m.empty() ? std::nan("") : path.m[i]);
}

struct BinaryForm {
  bool with_z, with_m;
  std::string& out;

  void name(WkbType type, bool /*implied*/) {
    out += '\1';
    append_number(static_cast<std::uint32_t>(type) + 1000 * with_z + 2000 * with_m, out);
  }
  void open(std::size_t count) { append_number(static_cast<std::uint32_t>(count), out); }
  void separate() {}
  void close() {}
  void empty(WkbType type) {
    if (type != WkbType::point) return open(0);
    for (int i = 0; i < 2 + with_z + with_m; ++i) append_number(std::nan(""), out);
  }
  void points(const Path& path) {
    const auto put = [&](double value) { append_number(value, out); };
    if (path.kind != PathKind::point) open(path.points.size() + needs_closing(path));
    if (!with_z && !with_m && std::endian::native == std::endian::little)
      out.append(reinterpret_cast<const char*>(path.points.data()), path.points.size_bytes());
    else
      for (std::size_t i = 0; i < path.points.size(); ++i) put_vertex(path, i, with_z, with_m, put);
    if (needs_closing(path)) put_vertex(path, 0, with_z, with_m, put);
  }
};

struct TextForm {
  bool with_z, with_m;
  std::string& out;

  void name(WkbType type, bool implied) {
    if (implied) return;
    out += type_name(type);
    out += with_z && with_m ? " ZM " : with_z ? " Z " : with_m ? " M " : " ";
  }
  void open(std::size_t /*count*/) { out += '('; }
  void separate() { out += ','; }
  void close() { out += ')'; }
  void empty(WkbType /*type*/) { out += "EMPTY"; }
  void points(const Path& path) {
    out += '(';
    for (std::size_t i = 0; i < path.points.size() + needs_closing(path); ++i) {
      put_vertex(path, i % path.points.size(), with_z, with_m,
                 [&](double value) { append_decimal(value, out), out += ' '; });
      out.back() = ',';
    }
    out.back() = ')';
  }
};

template <class Form>
void write_part(const Shape& part, bool implied, Form& form) {
  const Path first = part.layer.path(part.feature, part.first);
  form.name(part_type(first.kind), implied);
  if (first.kind != PathKind::shell) return form.points(first);
  form.open(part.end - part.first);
  for (std::size_t i = part.first; i < part.end; ++i) {
    if (i > part.first) form.separate();
    form.points(part.layer.path(part.feature, i));
  }
  form.close();
}

template <class Form>
void write_shape(const Shape& shape, WkbType type, Form form) {
  const WkbType simplest = simplest_type(shape);
  if (type == WkbType::any || !fits_type(simplest, type)) type = simplest;
  if (simplest == WkbType::any) {
    form.name(type == WkbType::any ? WkbType::collection : type, false);
    return form.empty(type);
  }
  if (type <= WkbType::polygon) return write_part(shape, false, form);
  std::size_t parts = 0;
  for_each_part(shape, [&](const Shape&) { ++parts; });
  form.name(type, false);
  form.open(parts);
  for_each_part(shape, [&](const Shape& part) {
    if (part.first > shape.first) form.separate();
    write_part(part, type != WkbType::collection, form);
  });
  form.close();
}

}  // namespace

const char* type_name(WkbType type) {
  constexpr const char* names[] = {"GEOMETRY",   "POINT",           "LINESTRING",   "POLYGON",
                                   "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION"};
  return names[static_cast<std::size_t>(type)];
}

WkbType simplest_type(const Shape& shape) {
  WkbType simplest = WkbType::any;
  for (std::size_t i = shape.first; i < shape.end; ++i) {
    const PathKind kind = shape.layer.path(shape.feature, i).kind;
    if (kind == PathKind::hole) continue;
    const WkbType part = part_type(kind);
    if (simplest != WkbType::any && simplest != part && simplest != multi_type(part))
      return WkbType::collection;
    simplest = simplest == WkbType::any ? part : multi_type(part);
  }
  return simplest;
}

bool fits_type(WkbType simplest, WkbType type) {
  return simplest == type || simplest == WkbType::any || type == WkbType::any ||
         type == WkbType::collection || (simplest <= WkbType::polygon && multi_type(simplest) == type);
}

void write_wkb(const Shape& shape, WkbType type, bool with_z, bool with_m, std::string& out) {
  write_shape(shape, type, BinaryForm{with_z, with_m, out});
}

void write_wkt(const Shape& shape, WkbType type, bool with_z, bool with_m, std::string& out) {
  write_shape(shape, type, TextForm{with_z, with_m, out});
}

}  // namespace overlace
