// The intersection of two polygons, beside four other libraries. Arguments choose among the sizes.
#include <cmath>
#include <polyclipping/clipper.hpp>
#include <random>

#include "benchmarks/boolean_peers.hpp"
#include "benchmarks/support/geos_shapes.hpp"
#include "benchmarks/support/measure.hpp"
#include "overlace/boolean.hpp"
#include "support/rough_shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

PreparedIntersection own_intersection(const Ring& a, const Ring& b) {
  return [first = MultiPolygon{{a}}, second = MultiPolygon{{b}}](bool measure) {
    const MultiPolygon common = intersection(first, second);
    double area = 0;
    if (measure) GEOSArea(geos_multipolygon(common).get(), &area);
    return area;
  };
}

PreparedIntersection geos_intersection(const Ring& a, const Ring& b) {
  const std::shared_ptr first = geos_polygon({a}), second = geos_polygon({b});
  return [=](bool measure) {
    const GeosShape common(GEOSIntersection(first.get(), second.get()));
    double area = 0;
    if (measure) GEOSArea(common.get(), &area);
    return area;
  };
}

PreparedIntersection clipper_intersection(const Ring& a, const Ring& b) {
  constexpr double scale = 0x1p28;  // the finest that keeps Clipper on its fast 64-bit arithmetic
  const auto path_of = [](const Ring& ring) {
    ClipperLib::Path path;
    for (const Point p : ring) path.emplace_back(std::llround(p.x * scale), std::llround(p.y * scale));
    return path;
  };
  return [first = path_of(a), second = path_of(b)](bool measure) {
    ClipperLib::Clipper clipper;
    clipper.AddPath(first, ClipperLib::ptSubject, true);
    clipper.AddPath(second, ClipperLib::ptClip, true);
    ClipperLib::Paths common;
    clipper.Execute(ClipperLib::ctIntersection, common, ClipperLib::pftNonZero, ClipperLib::pftNonZero);
    double area = 0;
    for (std::size_t i = 0; measure && i < common.size(); ++i)
      area += ClipperLib::Area(common[i]) / scale / scale;
    return area;
  };
}

}  // namespace

int main(int argc, char** argv) {
  print_header("Intersection of two islands",
               {"Vertices of each", "Overlace", "GEOS", "Boost.Geometry", "Clipper", "CGAL"});
  std::mt19937_64 random(1);
  for (std::size_t size = 10; size <= 1'000'000; size *= 10) {
    // Many different pairs, so that the processor cannot learn one by heart.
    std::vector<std::pair<Ring, Ring>> pairs(std::max<std::size_t>(1, 30'000 / size));
    for (auto& [a, b] : pairs) {
      a = island(size, {0, 0}, random);
      b = island(size, {0.7, 0.3}, random);
    }
    if (!wanted(argc, argv, std::to_string(size))) continue;
    const double area = own_intersection(pairs[0].first, pairs[0].second)(true);
    const auto seconds_of = [&](decltype(&own_intersection) prepare) {
      std::vector<PreparedIntersection> calls;
      calls.reserve(pairs.size());
      for (const auto& [a, b] : pairs) calls.push_back(prepare(a, b));
      const double first = best_seconds(
          [&] {
            require_agreement(std::abs(calls[0](true) - area) < 1e-5 * area, "the intersection's area");
          },
          1);
      if (first > 10) return first;  // too slow to repeat
      const double seconds = best_seconds([&] {
        for (const PreparedIntersection& call : calls) call(false);
      });
      return seconds / static_cast<double>(calls.size());
    };
    const double own = seconds_of(own_intersection);
    print_comparison(std::to_string(size), own,
                     {seconds_of(geos_intersection), seconds_of(boost_intersection),
                      seconds_of(clipper_intersection), seconds_of(cgal_intersection)});
  }
}
