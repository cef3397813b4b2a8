// Boost.Geometry's planar shapes, in and out. Only x and y count, as doubles. Rings may come in running
// either way, and go out in their type's own point order and closure.
#pragma once
#include <algorithm>
#include <boost/geometry/core/access.hpp>
#include <boost/geometry/core/closure.hpp>
#include <boost/geometry/core/coordinate_type.hpp>
#include <boost/geometry/core/exterior_ring.hpp>
#include <boost/geometry/core/interior_rings.hpp>
#include <boost/geometry/core/mutable_range.hpp>
#include <boost/geometry/core/point_order.hpp>
#include <boost/geometry/util/range.hpp>
#include <boost/range/empty.hpp>
#include <boost/range/iterator_range_core.hpp>
#include <cmath>
#include <type_traits>

#include "overlace/geometry.hpp"

namespace overlace {
namespace detail {

namespace bg = boost::geometry;

template <class Geometry, class... Tags>
inline constexpr bool is_boost = (std::is_same_v<typename bg::tag<Geometry>::type, Tags> || ...);

template <class BoostPoint>
Point point_from_boost(const BoostPoint& point) {
  return {static_cast<double>(bg::get<0>(point)), static_cast<double>(bg::get<1>(point))};
}

template <class Range>
void add_boost_path(Layer& layer, PathKind kind, const Range& range) {
  std::vector<Point> points;
  for (const auto& point : boost::make_iterator_range(range)) points.push_back(point_from_boost(point));
  layer.add_path({kind, points});
}

template <class Geometry>
void add_boost_paths(Layer& layer, const Geometry& geometry) {
  if constexpr (is_boost<Geometry, bg::point_tag>) {
    const Point point = point_from_boost(geometry);
    layer.add_path({PathKind::point, {&point, 1}});
  } else if constexpr (is_boost<Geometry, bg::segment_tag, bg::box_tag>) {
    const auto exact = [](auto value) { return static_cast<double>(value); };
    const Point a{exact(bg::get<0, 0>(geometry)), exact(bg::get<0, 1>(geometry))};
    const Point b{exact(bg::get<1, 0>(geometry)), exact(bg::get<1, 1>(geometry))};
    if constexpr (is_boost<Geometry, bg::box_tag>) {
      // Boost's envelope of nothing is a box turned inside out.
      if (a.x > b.x && a.y > b.y) return;
      layer.add_path({PathKind::shell, Ring{a, {b.x, a.y}, b, {a.x, b.y}}});
    } else {
      layer.add_path({PathKind::line, std::vector<Point>{a, b}});
    }
  } else if constexpr (is_boost<Geometry, bg::linestring_tag>) {
    add_boost_path(layer, PathKind::line, geometry);
  } else if constexpr (is_boost<Geometry, bg::ring_tag>) {
    add_boost_path(layer, PathKind::shell, geometry);
  } else if constexpr (is_boost<Geometry, bg::polygon_tag>) {
    if (boost::empty(bg::exterior_ring(geometry))) return;
    add_boost_path(layer, PathKind::shell, bg::exterior_ring(geometry));
    const auto& holes = bg::interior_rings(geometry);
    for (const auto& hole : boost::make_iterator_range(holes)) add_boost_path(layer, PathKind::hole, hole);
  } else {
    static_assert(is_boost<Geometry, bg::multi_point_tag, bg::multi_linestring_tag, bg::multi_polygon_tag>,
                  "not a registered point, segment, linestring, box, ring, polygon or multi type");
    for (const auto& part : boost::make_iterator_range(geometry)) add_boost_paths(layer, part);
  }
}

template <class Range>
void append_to_boost(std::span<const Point> points, Range&& range) {
  using BoostPoint = typename boost::range_value<std::remove_reference_t<Range>>::type;
  static_assert(std::numeric_limits<typename bg::coordinate_type<BoostPoint>::type>::digits >= 53 &&
                    !std::is_integral_v<typename bg::coordinate_type<BoostPoint>::type>,
                "results are valid as doubles; rounding them could make them invalid");
  for (const Point point : points) {
    BoostPoint converted{};
    bg::set<0>(converted, point.x);
    bg::set<1>(converted, point.y);
    bg::range::push_back(range, converted);
  }
}

// Of a closed ring. One too thin for doubles to tell is taken to run as the rings of a result do.
inline bool runs_clockwise(const Ring& ring, PathKind kind) {
  double area = 0, terms = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    const double left = (ring[i - 1].x - ring[0].x) * (ring[i].y - ring[0].y);
    const double right = (ring[i].x - ring[0].x) * (ring[i - 1].y - ring[0].y);
    area += left - right;
    terms += std::abs(left) + std::abs(right);
  }
  using Limits = std::numeric_limits<double>;
  const double error =
      static_cast<double>(ring.size() + 4) * (terms * Limits::epsilon() + Limits::denorm_min());
  return std::abs(area) > error ? area < 0 : kind == PathKind::hole;
}

template <class BoostPolygon, class BoostRing>
void ring_to_boost(Ring ring, PathKind kind, BoostRing&& out) {
  if (!ring.empty() && ring.front() != ring.back()) ring.push_back(ring.front());
  const bool clockwise = (bg::point_order<BoostPolygon>::value == bg::clockwise) == (kind == PathKind::shell);
  if (runs_clockwise(ring, kind) != clockwise) std::reverse(ring.begin(), ring.end());
  if (bg::closure<BoostPolygon>::value == bg::open && !ring.empty()) ring.pop_back();
  append_to_boost(ring, out);
}

// Adds an item to a range of Boost's, and returns it.
template <class Range>
auto& grow_boost(Range& range) {
  bg::range::resize(range, boost::size(range) + 1);
  return bg::range::back(range);
}

}  // namespace detail

// Adds a point, segment, linestring, box, ring, polygon or one of the multi types as a feature.
// Throws as Layer::add_path() does, and the layer is then unchanged.
template <class Geometry>
FeatureIndex add_from_boost(Layer& layer, const Geometry& geometry) {
  const FeatureIndex feature = layer.add_feature();
  try {
    detail::add_boost_paths(layer, geometry);
  } catch (...) {
    layer.pop_feature();
    throw;
  }
  return feature;
}

// The polygons of a box, ring, polygon or multi-polygon.
template <class Geometry>
MultiPolygon from_boost(const Geometry& geometry) {
  namespace bg = boost::geometry;
  static_assert(detail::is_boost<Geometry, bg::box_tag, bg::ring_tag, bg::polygon_tag, bg::multi_polygon_tag>,
                "points and lines go into a Layer, through add_from_boost()");
  Layer layer;
  return layer.polygons(add_from_boost(layer, geometry));
}

// To a multi-polygon type.
template <class Multi>
Multi to_boost(const MultiPolygon& polygons) {
  static_assert(detail::is_boost<Multi, boost::geometry::multi_polygon_tag>, "polygons need a multi-polygon");
  using BoostPolygon = typename boost::range_value<Multi>::type;
  Multi multi;
  for (const Polygon& polygon : polygons) {
    BoostPolygon& out = detail::grow_boost(multi);
    detail::ring_to_boost<BoostPolygon>(polygon.shell, PathKind::shell, boost::geometry::exterior_ring(out));
    auto&& holes = boost::geometry::interior_rings(out);
    for (const Ring& hole : polygon.holes)
      detail::ring_to_boost<BoostPolygon>(hole, PathKind::hole, detail::grow_boost(holes));
  }
  return multi;
}

// A feature's points, lines or polygons: those that the multi type holds.
template <class Multi>
Multi to_boost(const Layer& layer, FeatureIndex feature) {
  if constexpr (detail::is_boost<Multi, boost::geometry::multi_polygon_tag>) {
    return to_boost<Multi>(layer.polygons(feature));
  } else {
    static_assert(
        detail::is_boost<Multi, boost::geometry::multi_point_tag, boost::geometry::multi_linestring_tag>,
        "a feature can have several parts, so it needs a multi type");
    Multi multi;
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      if constexpr (detail::is_boost<Multi, boost::geometry::multi_point_tag>) {
        if (path.kind == PathKind::point) detail::append_to_boost(path.points, multi);
      } else {
        if (path.kind == PathKind::line) detail::append_to_boost(path.points, detail::grow_boost(multi));
      }
    }
    return multi;
  }
}

}  // namespace overlace
