#include <CGAL/Boolean_set_operations_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>

#include "benchmarks/boolean_peers.hpp"

namespace overlace::test {

PreparedIntersection cgal_intersection(const Ring& a, const Ring& b) {
  using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
  const auto shape_of = [](const Ring& ring) {
    CGAL::Polygon_2<Kernel> shape;
    for (const Point p : ring) shape.push_back({p.x, p.y});
    return shape;
  };
  return [first = shape_of(a), second = shape_of(b)](bool measure) {
    std::vector<CGAL::Polygon_with_holes_2<Kernel>> common;
    CGAL::intersection(first, second, std::back_inserter(common));
    double area = 0;
    for (std::size_t i = 0; measure && i < common.size(); ++i) {
      std::vector<Point> points;
      for (const auto& p : common[i].outer_boundary())
        points.push_back({CGAL::to_double(p.x()), CGAL::to_double(p.y())});
      for (std::size_t at = 0; at < points.size(); ++at) {
        const Point p = points[at], q = points[(at + 1) % points.size()];
        area += (p.x * q.y - p.y * q.x) / 2;
      }
    }
    return area;
  };
}

}  // namespace overlace::test
