// Work large enough to be shared, and objects used from several threads. ThreadSanitizer runs these too.
#include <thread>

#include "overlace/boolean.hpp"
#include "overlace/mesh.hpp"
#include "overlace/search.hpp"
#include "support/catch.hpp"
#include "support/random_maps.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

// Polygons, polygons with heights, lines and points, scattered in tenths so that many nearly touch.
std::vector<Layer> scattered_layers() {
  RandomMaps random(1, RandomMaps::Style::decimal);
  std::vector<Layer> layers(4);
  const PathKind kinds[] = {PathKind::shell, PathKind::shell, PathKind::line, PathKind::point};
  for (int i = 0; i < 17000; ++i) {
    const Point at{std::round(random.unit() * 800) / 10, std::round(random.unit() * 800) / 10};
    Ring path(i % 4 == 3 ? 1 : 4);
    for (Point& p : path) p = {random.point().x + at.x, random.point().y + at.y};
    layers[i % 4].add_feature();
    layers[i % 4].add_path({kinds[i % 4], path, std::vector<double>(i % 4 == 1 ? 4 : 0, i)});
  }
  return layers;
}

// What the work gives when three threads do it at once.
template <class Work>
void check_agreement_across_threads(const Work& work) {
  decltype(work()) results[3];
  std::vector<std::thread> threads;
  for (auto& result : results) threads.emplace_back([&] { result = work(); });
  for (std::thread& thread : threads) thread.join();
  CHECK(!results[0].empty());
  CHECK((results[0] == results[1] && results[0] == results[2]));
}

}  // namespace

TEST_CASE("every stage of an overlay gives the same on one thread and on several") {
  const std::vector<Layer> layers = scattered_layers();
  const auto rows = [&](unsigned threads) {
    const Control control{threads, [](double) { return true; }};
    const Overlay overlay(layers, {.grid = 0.05, .control = control});
    return texts_in_order(
        overlay.select({.gaps = true, .keep_lower_dimensions = true, .min_area = 0.01}, control), 4);
  };
  CHECK((rows(1) == rows(4)));
  CHECK_THROWS_AS(Overlay(layers, {.control = {4, [](double share) { return share < 0.3; }}}), Cancelled);
}

TEST_CASE("one overlay and its index serve several threads") {
  const std::vector<Layer> layers = scattered_layers();
  const Overlay overlay({layers.data(), 2}, {.tolerance = 0.05});
  const SubdivisionIndex index(overlay);
  check_agreement_across_threads([&] { return texts_in_order(overlay.polygonize(), 2); });
  check_agreement_across_threads([&] { return index.faces({{10, 10}, {30, 30}}); });
  check_agreement_across_threads([&] {
    MultiPolygon all;
    for (FeatureIndex feature = 0; feature < 30; ++feature) all = union_(all, layers[0].polygons(feature));
    return all;
  });
}

TEST_CASE("meshes and matches are the same on one thread and on several") {
  const std::vector<Layer> layers = scattered_layers();
  const auto triangles = [&](unsigned threads) {
    return triangulate(layers[0], Triangulation::delaunay, {threads}).triangles;
  };
  CHECK((triangles(1) == triangles(4)));
  RandomMaps random(2, RandomMaps::Style::uniform);
  std::vector<Point> points(70000);
  for (Point& p : points) p = {80 * random.unit(), 80 * random.unit()};
  CHECK((delaunay({points}, {1}).triangles == delaunay({points}, {4}).triangles));
  const auto counts = [&](unsigned threads) {
    std::vector<std::size_t> found(layers[0].size());
    match_points(layers[0], points, Boundary::all,
                 [&](FeatureIndex f, auto matches) { found[f] = matches.size(); }, {threads});
    return found;
  };
  CHECK((counts(1) == counts(4)));
}
