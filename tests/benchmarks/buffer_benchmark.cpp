// Round buffers on one thread, beside GEOS and Clipper. Arguments choose among the sizes, "roads" and
// "coast".
#include <polyclipping/clipper.hpp>

#include "benchmarks/support/geos_shapes.hpp"
#include "benchmarks/support/measure.hpp"
#include "benchmarks/support/workloads.hpp"
#include "overlace/buffer.hpp"
#include "support/rough_shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

double area_in(const GeosShape& shape) {
  double area = 0;
  GEOSArea(shape.get(), &area);
  return area;
}

// Each peer draws its own chords, and GEOS simplifies by a hundredth of the distance.
void require_same_area(double own, double peer) {
  require_agreement(std::abs(own - peer) <= 0.01 * own, "the buffer's area");
}

double geos_seconds(const Layer& islands, double distance, double area) {
  const std::vector<GeosShape> shapes = geos_features(islands);
  GeosShape last;
  const double seconds = best_seconds([&] {
    for (const GeosShape& shape : shapes) last.reset(GEOSBuffer(shape.get(), distance, 8));
  });
  require_same_area(area, area_in(last));
  return seconds;
}

double clipper_seconds(const Layer& islands, double distance, double area) {
  constexpr double scale = 0x1p28;  // the finest that keeps Clipper on its fast 64-bit arithmetic
  ClipperLib::Paths paths(islands.size()), last;
  for (FeatureIndex i = 0; i < islands.size(); ++i)
    for (const Point p : islands.path(i, 0).points)
      paths[i].emplace_back(std::llround(p.x * scale), std::llround(p.y * scale));
  const double seconds = best_seconds([&] {
    for (const ClipperLib::Path& path : paths) {
      ClipperLib::ClipperOffset offset(2, buffer_error(distance) * scale);
      offset.AddPath(path, ClipperLib::jtRound, ClipperLib::etClosedPolygon);
      offset.Execute(last, distance * scale);
    }
  });
  double peer_area = 0;
  for (const ClipperLib::Path& path : last) peer_area += ClipperLib::Area(path) / scale / scale;
  require_same_area(area, peer_area);
  return seconds;
}

void compare_islands(std::size_t size) {
  std::mt19937_64 random(size);
  // Many different ones, so that the processor cannot learn one by heart.
  Layer islands;
  while (islands.size() * size < 10'000) islands.add_feature(MultiPolygon{{island(size, {0, 0}, random)}});
  const auto count = static_cast<double>(islands.size()), edge = 6 / static_cast<double>(size);
  for (const auto& [name, distance] : {std::pair{"a quarter of an edge", edge / 4},
                                       {"half the radius", 0.5},
                                       {"a fifth of the radius, inwards", -0.2}}) {
    Buffers result;
    const double own = best_seconds([&, distance = distance] {
      result = buffer(islands, {.distances = {distance}, .control = {.threads = 1}});
    });
    const double area = area_in(geos_multipolygon(result.rows.back().shape));
    // At the larger distances the peers' times grow with the square of the size, or faster.
    const bool near = std::abs(distance) < edge;
    print_comparison(
        std::to_string(size) + ", by " + name, own / count,
        {near || size <= 100'000 ? geos_seconds(islands, distance, area) / count : NAN,
         size <= (near ? 100'000 : 1000) ? clipper_seconds(islands, distance, area) / count : NAN});
  }
}

// GEOS buffers each feature, and unites them in its cascade.
void compare_dissolved(const std::string& name, const Layer& layer, double distance) {
  if (layer.size() == 0) return;
  Buffers result;
  const BufferOptions options{
      .distances = {distance}, .groups = std::vector<FeatureIndex>(layer.size()), .control = {.threads = 1}};
  const double own = best_seconds([&] { result = buffer(layer, options); });
  std::vector<GeosShape> shapes = geos_features(layer);
  for (FeatureIndex i = 0; i < layer.size(); ++i)
    if (const Path path = layer.path(i, 0); path.kind == PathKind::line) shapes[i] = geos_line(path.points);
  GeosShape united;
  const double peer = best_seconds([&] {
    std::vector<GEOSGeometry*> buffers(shapes.size());
    for (std::size_t i = 0; i < shapes.size(); ++i) buffers[i] = GEOSBuffer(shapes[i].get(), distance, 8);
    const GeosShape all(GEOSGeom_createCollection(GEOS_GEOMETRYCOLLECTION, buffers.data(), buffers.size()));
    united.reset(GEOSUnaryUnion(all.get()));
  });
  require_same_area(area_in(geos_multipolygon(result.rows[0].shape)), area_in(united));
  print_comparison(name, own, {peer});
}

// The streets between the corners of an uneven lattice, about 100 m long and with a bend each.
Layer road_segments(std::size_t count) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> swing(-25, 25);
  const auto side = static_cast<std::size_t>(std::sqrt(count / 2)) + 2;
  std::vector<Point> corners;
  for (std::size_t i = 0; i < side * side; ++i)
    corners.push_back({500'000 + 100.0 * (i % side) + swing(random),
                       5'600'000 + 100 * std::floor(double(i) / side) + swing(random)});
  Layer roads;
  for (std::size_t i = 0; roads.size() < count; ++i) {
    if (i % side + 1 == side) continue;
    for (const Point end : {corners[i + 1], corners[i + side]}) {
      const Point line[] = {
          corners[i],
          {(corners[i].x + end.x + swing(random)) / 2, (corners[i].y + end.y + swing(random)) / 2},
          end};
      roads.add_feature();
      roads.add_path({PathKind::line, line});
    }
  }
  return roads;
}

}  // namespace

int main(int argc, char** argv) {
  print_header("Buffer of an island", {"Vertices and distance", "Overlace", "GEOS", "Clipper"});
  for (std::size_t size = 10; size <= 1'000'000; size *= 10)
    if (wanted(argc, argv, std::to_string(size))) compare_islands(size);
  print_header("Dissolved buffer", {"Layer and distance", "Overlace", "GEOS"});
  if (wanted(argc, argv, "roads")) {
    const Layer roads = road_segments(100'000);
    compare_dissolved("100,000 road segments, by 10 m", roads, 10);
    compare_dissolved("100,000 road segments, by 500 m", roads, 500);
  }
  if (wanted(argc, argv, "coast"))
    compare_dissolved("`coast`, by 0.09 degrees (10 km)", load_workload("coast"), 0.09);
}
