// Sizes of shapes and distances between them, on a Plane or a Globe.
#pragma once
#include "relate/surface.hpp"
#include "relate/topology.hpp"

namespace overlace::detail::relate {

// Of the shape's highest dimension, in the plane of its coordinates. It must not be empty.
Point centroid_of(const Shape& shape);

// For one thread.
template <class Surface>
class Gauge {
 public:
  explicit Gauge(const Surface& on) : surface(on) {}

  SizeByDimension sizes(const Shape& shape) const {
    SizeByDimension sum{};
    const Point origin = shape.outer_box().min;
    for (const Chain& chain : shape.outline().all()) {
      if (chain.edges == 0) ++sum[0];
      for (u32 i = 0; i < chain.edges; ++i) {
        if (chain.is_ring()) sum[2] += chain.area_side * surface.area_term(chain.edge(i), origin);
        if (!chain.is_ring()) sum[1] += surface.length(chain.edge(i));
      }
    }
    sum[2] = std::max(sum[2], 0.0);
    return sum;
  }

  // What the shapes share, if they have the relation.
  std::optional<SizeByDimension> shared_sizes(const Shape& a, Relation relation, const Shape& b) {
    const Topology topology = comparer.compare(a, b, common_);
    if (!has_relation(topology, relation, a.dimension(), b.dimension())) return {};
    SizeByDimension sum{static_cast<double>(common_.points)};
    for (const Segment& s : common_.lines) sum[1] += surface.length(s);
    for (const Segment& s : common_.border) sum[2] += surface.area_term(s, common_.border[0].from);
    sum[2] = std::max(sum[2], 0.0);
    // The same size, summed over other pieces, would differ in its last digits.
    if (const Shape* covered = !topology.outside[0] ? &a : !topology.outside[1] ? &b : nullptr)
      sum[covered->dimension()] = sizes(*covered)[covered->dimension()];
    return sum;
  }

  // Nothing is found if the distance exceeds the limit.
  Shortest shortest_way(const Shape& a, const Shape& b, double limit) {
    if (const std::optional<Point> point = comparer.common_point(a, b)) return {0, {*point, *point}, true};
    return way_between_disjoint(a, b, limit, false);
  }

  bool within_distance(const Shape& a, const Shape& b, double limit) {
    return comparer.related(a, Relation::intersects, b) || way_between_disjoint(a, b, limit, true).found;
  }

  const Surface& surface;
  Comparer comparer;

 private:
  Shortest way_between_disjoint(const Shape& a, const Shape& b, double limit, bool any_will_do) {
    if constexpr (Surface::wraps) {
      if (const std::optional<Point> point = common_point_round_the_globe(a, b))
        return {0, {*point, *point}, true};
    }
    Shortest shortest{limit};
    const bool a_outer = a.outline().size() <= b.outline().size();
    const Chains &outer = (a_outer ? a : b).outline(), &inner = (a_outer ? b : a).outline();
    const auto approach = [&](const Chain& near) {
      inner.search([&](const Box& box) { return surface.gap(near.box, box); }, limit,
                   [&](const Chain& far) {
                     surface.approach(a_outer ? near : far, a_outer ? far : near, shortest);
                     limit = shortest.found && any_will_do ? -1 : shortest.distance;
                   });
    };
    if (outer.size() == 1) {
      approach(outer.all()[0]);
    } else {
      outer.search([&](const Box& box) { return surface.gap(box, inner.bounds()); }, limit, approach);
    }
    return shortest;
  }

  // One layer may count longitudes from 0 to 360, and the other from -180. A shape can then lie inside
  // another with no edge near. If only their edges meet, the search for the shortest way finds that.
  static std::optional<Point> common_point_round_the_globe(const Shape& a, const Shape& b) {
    std::optional<Point> found;
    for (const auto& [shape, area] : {std::pair(&a, &b), std::pair(&b, &a)}) {
      for (const double turn : {-360.0, 360.0}) {
        const auto turned = [](Point p, double by) { return Point{p.x + by, p.y}; };
        const Box box{turned(area->outer_box().min, -turn), turned(area->outer_box().max, -turn)};
        const Shape& around = *area;
        shape->outline().any_in(box, [&](const Chain& chain) {
          if (chain.starts_path && around.locate(turned(*chain.points, turn)) != Location::exterior)
            found = *chain.points;
          return found.has_value();
        });
      }
    }
    return found;
  }

  CommonPart common_;
};

}  // namespace overlace::detail::relate
