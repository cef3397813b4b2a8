#include "convex_peers.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/convex_hull_2.h>
#include <libqhull_r/libqhull_r.h>

#include <boost/geometry.hpp>

#include "benchmarks/support/geos_shapes.hpp"
#include "benchmarks/support/measure.hpp"

namespace overlace::test {
namespace {

template <class Hull>
TimedHull time_peer_hull(const Hull& corners_of_hull) {
  TimedHull timed{};
  timed.seconds = best_seconds([&] { timed.corners = corners_of_hull(); }, 2);
  return timed;
}

}  // namespace

TimedHull geos_hull(std::span<const Point> points) {
  const GeosShape line = geos_line(points);  // its most compact form for many points
  return time_peer_hull(
      [&] { return GEOSGetNumCoordinates(GeosShape(GEOSConvexHull(line.get())).get()) - 1; });
}

TimedHull boost_hull(std::span<const Point> points) {
  using BoostPoint = boost::geometry::model::d2::point_xy<double>;
  boost::geometry::model::multi_point<BoostPoint> input;
  for (const Point p : points) input.emplace_back(p.x, p.y);
  return time_peer_hull([&] {
    boost::geometry::model::ring<BoostPoint> hull;
    boost::geometry::convex_hull(input, hull);
    return hull.size() - 1;
  });
}

TimedHull cgal_hull(std::span<const Point> points) {
  std::vector<CGAL::Epick::Point_2> input;
  for (const Point p : points) input.emplace_back(p.x, p.y);
  return time_peer_hull([&] {
    std::vector<CGAL::Epick::Point_2> hull;
    CGAL::convex_hull_2(input.begin(), input.end(), std::back_inserter(hull));
    return hull.size();
  });
}

TimedHull qhull_hull(std::span<const Point3> points) {
  std::vector<double> input;
  for (const Point3& p : points) input.insert(input.end(), {p.x, p.y, p.z});
  return time_peer_hull([&] {
    qhT state;
    char command[] = "qhull";
    qh_zero(&state, stderr);
    const int status = qh_new_qhull(&state, 3, static_cast<int>(points.size()), input.data(), False, command,
                                    nullptr, stderr);
    require_agreement(status == 0, "Qhull's exit status");
    const int corners = state.num_vertices;
    int leaked_pieces = 0, leaked_bytes = 0;
    qh_freeqhull(&state, False);
    qh_memfreeshort(&state, &leaked_pieces, &leaked_bytes);
    return corners;
  });
}

}  // namespace overlace::test
