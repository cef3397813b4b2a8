#include <algorithm>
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

// A stretch of a curved path that is all arcs or all straight.
struct CurveSection {
  WkbType type;
  std::size_t first, last;
};

std::vector<CurveSection> sections_of(const CurvedPath& curve) {
  std::vector<CurveSection> sections;
  std::size_t done = 0;
  for (const std::size_t via : curve.vias) {
    if (done < via - 1) sections.push_back({WkbType::line, done, via - 1});
    if (sections.empty() || sections.back().type == WkbType::line)
      sections.push_back({WkbType::circular_string, via - 1, 0});
    done = sections.back().last = via + 1;
  }
  if (sections.empty() || done < curve.points.size() - 1)
    sections.push_back({WkbType::line, done, curve.points.size() - 1});
  return sections;
}

// As a compound curve if it must be one, and otherwise as the simplest type that holds it.
template <class Form>
void write_curve(const CurvedPath& curve, bool as_compound, bool implied, Form& form) {
  const std::vector<CurveSection> sections = sections_of(curve);
  as_compound = as_compound || sections.size() > 1;
  if (as_compound) form.name(WkbType::compound_curve, false), form.open(sections.size());
  for (const CurveSection& section : sections) {
    const auto cut = [&](const auto& values) {
      return values.empty() ? std::span(values)
                            : std::span(values).subspan(section.first, section.last + 1 - section.first);
    };
    if (section.first > 0) form.separate();
    form.name(section.type, section.type == WkbType::line && (implied || as_compound));
    form.points({PathKind::line, cut(curve.points), cut(curve.z), cut(curve.m)});
  }
  if (as_compound) form.close();
}

CurvedPath closed_curve(const Path& path, const FindCurve& find) {
  CurvedPath curve = find(path);
  const auto close = [](auto& values) {
    if (!values.empty()) values.push_back(values.front());
  };
  if (needs_closing({path.kind, curve.points})) close(curve.points), close(curve.z), close(curve.m);
  return curve;
}

// `curves` has the shape's paths, and `type` is the linear one.
template <class Form>
void write_curved_shape(const Shape& shape, WkbType type, std::span<const CurvedPath> curves, Form& form) {
  const auto write = [&](const Shape& part) {
    const PathKind kind = part.layer.path(part.feature, part.first).kind;
    if (part.first > shape.first) form.separate();
    if (kind == PathKind::point) return write_part(part, false, form);
    if (kind == PathKind::line)
      return write_curve(curves[part.first - shape.first], type == WkbType::line, type == WkbType::multi_line,
                         form);
    form.name(WkbType::curve_polygon, false);
    form.open(part.end - part.first);
    for (std::size_t i = part.first; i < part.end; ++i) {
      if (i > part.first) form.separate();
      write_curve(curves[i - shape.first], false, true, form);
    }
    form.close();
  };
  if (type <= WkbType::polygon) return write(shape);
  std::size_t parts = 0;
  for_each_part(shape, [&](const Shape&) { ++parts; });
  form.name(type == WkbType::multi_line      ? WkbType::multi_curve
            : type == WkbType::multi_polygon ? WkbType::multi_surface
                                             : type,
            false);
  form.open(parts);
  for_each_part(shape, write);
  form.close();
}

template <class Form>
void write_shape(const Shape& shape, WkbType type, const FindCurve& find, Form form) {
  const WkbType simplest = simplest_type(shape);
  const bool is_generic = type == WkbType::any || type == WkbType::collection;
  if (type == WkbType::any || !fits_type(simplest, type)) type = simplest;
  if (simplest == WkbType::any) {
    form.name(type == WkbType::any ? WkbType::collection : type, false);
    return form.empty(type);
  }
  if (find && simplest != WkbType::point && simplest != WkbType::multi_point) {
    std::vector<CurvedPath> curves;
    for (std::size_t i = shape.first; i < shape.end; ++i)
      curves.push_back(closed_curve(shape.layer.path(shape.feature, i), find));
    if (!is_generic ||
        std::ranges::any_of(curves, [](const CurvedPath& curve) { return !curve.vias.empty(); }))
      return write_curved_shape(shape, type, curves, form);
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
  constexpr const char* names[] = {"GEOMETRY",       "POINT",           "LINESTRING",   "POLYGON",
                                   "MULTIPOINT",     "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION",
                                   "CIRCULARSTRING", "COMPOUNDCURVE",   "CURVEPOLYGON", "MULTICURVE",
                                   "MULTISURFACE"};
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

void write_wkb(const Shape& shape, WkbType type, bool with_z, bool with_m, std::string& out,
               const FindCurve& curves) {
  write_shape(shape, type, curves, BinaryForm{with_z, with_m, out});
}

void write_wkt(const Shape& shape, WkbType type, bool with_z, bool with_m, std::string& out,
               const FindCurve& curves) {
  write_shape(shape, type, curves, TextForm{with_z, with_m, out});
}

}  // namespace overlace
