// Joins and nearest features against prepared GEOS with an STRtree, on one thread. Each time includes
// building the index. Sections: join, nearest.
#include <cmath>
#include <numbers>
#include <random>

#include "benchmarks/support/geos_shapes.hpp"
#include "benchmarks/support/measure.hpp"
#include "overlace/relate.hpp"

namespace overlace::test {
namespace {

const Control one_thread{.threads = 1};

// Rough discs of 25 vertices, about one to each unit square.
Layer scattered_polygons(std::size_t count, double radius, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> place(0, std::sqrt(count)), roughness(0.7, 1);
  Layer layer;
  for (std::size_t i = 0; i < count; ++i) {
    const Point centre{place(random), place(random)};
    Ring ring;
    for (int vertex = 0; vertex < 24; ++vertex) {
      const double angle = vertex * std::numbers::pi / 12, length = radius * roughness(random);
      ring.push_back({centre.x + length * std::cos(angle), centre.y + length * std::sin(angle)});
    }
    ring.push_back(ring[0]);
    layer.add_feature(MultiPolygon{{ring}});
  }
  return layer;
}

class GeosTree {
 public:
  explicit GeosTree(const std::vector<GeosShape>& shapes) : tree_(GEOSSTRtree_create(10)) {
    for (const GeosShape& shape : shapes) GEOSSTRtree_insert(tree_, shape.get(), shape.get());
  }
  ~GeosTree() { GEOSSTRtree_destroy(tree_); }
  GeosTree(const GeosTree&) = delete;
  GeosTree& operator=(const GeosTree&) = delete;

  std::vector<const GEOSGeometry*> near(const GEOSGeometry* shape) const {
    std::vector<const GEOSGeometry*> found;
    const auto add = [](void* item, void* list) {
      static_cast<decltype(found)*>(list)->push_back(static_cast<const GEOSGeometry*>(item));
    };
    GEOSSTRtree_query(tree_, shape, add, &found);
    return found;
  }
  const GEOSGeometry* nearest(const GEOSGeometry* shape) const { return GEOSSTRtree_nearest(tree_, shape); }

 private:
  GEOSSTRtree* tree_;
};

// The number of pairs that intersect, or else the area that they share.
double join_with_geos(const std::vector<GeosShape>& first, const std::vector<GeosShape>& second,
                      bool measure) {
  const GeosTree tree(second);
  double total = 0;
  for (const GeosShape& shape : first) {
    const GEOSPreparedGeometry* prepared = GEOSPrepare(shape.get());
    for (const GEOSGeometry* other : tree.near(shape.get())) {
      if (GEOSPreparedIntersects(prepared, other) != 1) continue;
      double size = 1;
      if (measure) GEOSArea(GeosShape(GEOSIntersection(shape.get(), other)).get(), &size);
      total += size;
    }
    GEOSPreparedGeom_destroy(prepared);
  }
  return total;
}

void compare_totals(const std::string& name, const std::function<double()>& ours,
                    const std::function<double()>& geos) {
  double our_total = 0, geos_total = 0;
  const double seconds = best_seconds([&] { our_total = ours(); });
  const double geos_seconds = best_seconds([&] { geos_total = geos(); });
  require_agreement(std::abs(our_total - geos_total) <= 1e-9 * geos_total, name);
  print_comparison(name, seconds, {geos_seconds});
}

void joins() {
  print_header("Two layers of 50,000 polygons", {"Job", "Overlace", "GEOS"});
  const Layer first = scattered_polygons(50'000, 0.5, 1), second = scattered_polygons(50'000, 0.5, 2);
  const std::vector<GeosShape> geos_first = geos_features(first), geos_second = geos_features(second);
  for (const bool measure : {false, true}) {
    const auto join = [&] {
      const LayerIndex index(second, {}, one_thread);
      double total = 0;
      for (const MatchedPair& pair : index.match(first, {.measure = measure}, one_thread))
        total += measure ? pair.shared[2] : 1;
      return total;
    };
    compare_totals(measure ? "shared areas" : "pairs that intersect", join,
                   [&] { return join_with_geos(geos_first, geos_second, measure); });
  }
}

void nearest_polygons() {
  print_header("The nearest of 100,000 polygons", {"Job", "Overlace", "GEOS"});
  const Layer polygons = scattered_polygons(100'000, 0.25, 1);
  const std::vector<GeosShape> geos_polygons = geos_features(polygons);
  std::mt19937 random(3);
  std::uniform_real_distribution<double> place(0, std::sqrt(polygons.size()));
  Layer points;
  std::vector<GeosShape> geos_points;
  while (points.size() < 1'000'000) {
    const Point point{place(random), place(random)};
    points.add_feature();
    points.add_path({PathKind::point, {&point, 1}});
    geos_points.push_back(geos_point(point));
  }
  const auto ours = [&] {
    double total = 0;
    for (const NearPair& pair : LayerIndex(polygons, {}, one_thread).nearest(points, {}, one_thread))
      total += pair.distance;
    return total;
  };
  compare_totals("for a million points", ours, [&] {
    const GeosTree tree(geos_polygons);
    double total = 0, distance = 0;
    for (const GeosShape& point : geos_points) {
      GEOSDistance(point.get(), tree.nearest(point.get()), &distance);
      total += distance;
    }
    return total;
  });
}

}  // namespace
}  // namespace overlace::test

int main(int argc, char** argv) {
  using namespace overlace::test;
  if (wanted(argc, argv, "join")) joins();
  if (wanted(argc, argv, "nearest")) nearest_polygons();
}
