// Triangulation beside GEOS, earcut and CGAL. Sections: earcut, geos, dirty, delaunay, derived.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>

#include "benchmarks/support/geos_shapes.hpp"
#include "benchmarks/support/measure.hpp"
#include "benchmarks/support/workloads.hpp"
#include "mesh_peer.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlace/mesh.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

const Control one_thread{.threads = 1};  // as all the peers run
constexpr int earcut_limit = 5;          // seconds

double triangulation_seconds(const Layer& layer, Triangulation method) {
  return best_seconds([&] { triangulate(layer, method, one_thread); });
}

// Infinite past the limit, and NaN without python3-mapbox-earcut.
double earcut_seconds(const std::string& workload) {
  const std::string layer = "\"${OVERLACE_WORKLOADS:-.}/" + workload + "/a.gpkg\"";
  const std::string command =
      "exec '" OVERLACE_BENCHMARK_FOLDER "/mesh_earcut.py' " + layer + " " + std::to_string(earcut_limit);
  double seconds = NAN;
  if (std::FILE* output = popen(command.c_str(), "r")) {
    for (char line[64]; std::fgets(line, sizeof line, output);) seconds = std::strtod(line, nullptr);
    pclose(output);
  }
  return seconds;
}

void compare_with_earcut() {
  print_header("Polygons, one thread", {"Layer", "Vertices", "monotone", "delaunay", "earcut (to monotone)"});
  for (const char* name : {"parcels50k", "coast"}) {
    const Layer layer = load_workload(name);
    if (layer.size() == 0) continue;
    const double ours = triangulation_seconds(layer, Triangulation::monotone), earcut = earcut_seconds(name);
    const double shown = std::isinf(earcut) ? earcut_limit : earcut;
    const std::string over = std::isinf(earcut) ? "over " : "";
    std::string peer = over;
    peer.append(duration(shown)).append(" (").append(over).append(ratio(shown, ours)).append(")");
    print_row({name, std::to_string(layer.points().size()), duration(ours),
               duration(triangulation_seconds(layer, Triangulation::delaunay)),
               std::isnan(earcut) ? "-" : peer});
  }
}

// GEOS's time grows faster than a ring does, so leaving out the largest rings favours it.
void compare_with_geos() {
  constexpr std::size_t most_vertices = 10000;
  print_header("Every tenth polygon, of at most 10,000 vertices; one thread",
               {"Layer", "monotone", "delaunay", "GEOS constrained"});
  for (const char* name : {"parcels50k", "coast"}) {
    const Layer layer = load_workload(name);
    Layer sample;
    for (FeatureIndex feature = 0; feature < layer.size(); feature += 10) {
      const std::size_t before = sample.points().size();
      sample.add_feature(layer, feature);
      if (sample.points().size() - before > most_vertices) sample.pop_feature();
    }
    if (sample.size() == 0) continue;
    const std::vector<GeosShape> shapes = geos_features(sample);
    const double geos = best_seconds(
        [&] {
          for (const GeosShape& shape : shapes)
            GeosShape(GEOSConstrainedDelaunayTriangulation(shape.get())).reset();
        },
        1);
    print_comparison(name, triangulation_seconds(sample, Triangulation::monotone),
                     {triangulation_seconds(sample, Triangulation::delaunay), geos});
  }
}

double signed_area(std::span<const Point> ring) {
  double sum = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    const Point a = ring[0], b = ring[i - 1], c = ring[i];
    sum += (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  }
  return sum / 2;
}

// Each feature's triangles must be anticlockwise and add up to the area that the overlay gives it.
void check_invalid_polygons() {
  const Layer layer = load_workload("dirty");
  if (layer.size() == 0) return;
  Mesh mesh;
  const double seconds = best_seconds([&] { mesh = triangulate(layer); }, 1);
  std::vector<double> areas(layer.size()), expected(layer.size());
  bool right = true;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const auto [a, b, c] = mesh.triangles[i];
    const Point corners[] = {mesh.points[a], mesh.points[b], mesh.points[c]};
    right &= detail::orient(corners[0], corners[1], corners[2]) > 0;
    areas[mesh.labels[i]] += signed_area(corners);
  }
  const Rows rows = Overlay({&layer, 1}).dissolve(0);
  Layer shape;
  for (std::size_t row = 0; row < rows.size(); ++row, shape.clear()) {
    rows.trace(row, shape);
    for (std::size_t i = 0; i < shape.path_count(0); ++i)
      expected[rows.features(row, 0)[0]] += signed_area(shape.path(0, i).points);
  }
  for (std::size_t i = 0; i < layer.size(); ++i)
    right &= std::abs(areas[i] - expected[i]) <= 1e-9 * expected[i] + 1e-14;
  require_agreement(right, "the triangles of dirty");
  print_header("Invalid polygons, all threads",
               {"Layer", "monotone", "Features", "Repaired or collapsed", "Triangles"});
  print_row({"dirty", duration(seconds), std::to_string(layer.size()), std::to_string(mesh.remarks.size()),
             std::to_string(mesh.triangles.size())});
}

std::vector<Point> million_points(const std::string& kind, unsigned seed = 1) {
  std::mt19937_64 random(seed);
  std::uniform_real_distribution<double> anywhere(0, 100'000);
  std::normal_distribution<double> nearby(0, 200);
  std::vector<Point> points;
  for (int row = 0; row < 1000; ++row) {
    const Point centre{anywhere(random), anywhere(random)};
    for (int column = 0; column < 1000; ++column) {
      const Point p = kind == "uniform"     ? Point{anywhere(random), anywhere(random)}
                      : kind == "clustered" ? Point{centre.x + nearby(random), centre.y + nearby(random)}
                                            : Point{0.1 * column, 0.1 * row};
      points.push_back({500'000 + p.x, 5'600'000 + p.y});
    }
  }
  return points;
}

void compare_delaunay() {
  print_header("Delaunay triangulation of a million points",
               {"Points", "One thread", "All threads", "CGAL", "GEOS"});
  for (const std::string kind : {"uniform", "clustered", "grid"}) {
    const std::vector<Point> points = million_points(kind);
    std::size_t ours = 0, theirs = 0;
    const double alone = best_seconds([&] { ours = delaunay({points}, one_thread).triangles.size(); });
    const double shared = best_seconds([&] { delaunay({points}); });
    const double cgal = best_seconds([&] { theirs = cgal_delaunay_triangles(points); });
    require_agreement(ours == theirs, "the number of Delaunay triangles");
    double geos = NAN;
    if (kind == "uniform") {
      const GeosShape sites = geos_multipoint(points);
      geos = best_seconds([&] { GeosShape(GEOSDelaunayTriangulation(sites.get(), 0, 0)).reset(); }, 1);
    }
    print_comparison(kind, alone, {shared, cgal, geos});
  }
}

void time_derived() {
  print_header("From a million uniform points, all threads", {"Result", "Time"});
  const std::vector<Point> points = million_points("uniform"), places = million_points("uniform", 2);
  const std::vector<double> z(points.size(), 1);
  Box frame;
  for (const Point p : points) frame.add(p);
  print_comparison("Voronoi cells", best_seconds([&] { voronoi(points, frame); }, 1), {});
  print_comparison("Gabriel graph", best_seconds([&] { proximity_graph(points, Graph::gabriel); }, 1), {});
  print_comparison("Spanning tree", best_seconds([&] { proximity_graph(points, Graph::emst); }, 1), {});
  print_comparison("A million heights", best_seconds([&] { interpolate({points, z}, places); }, 1), {});
}

}  // namespace

int main(int argc, char** argv) {
  if (wanted(argc, argv, "earcut")) compare_with_earcut();
  if (wanted(argc, argv, "geos")) compare_with_geos();
  if (wanted(argc, argv, "dirty")) check_invalid_polygons();
  if (wanted(argc, argv, "delaunay")) compare_delaunay();
  if (wanted(argc, argv, "derived")) time_derived();
}
