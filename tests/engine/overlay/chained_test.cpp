// A result is overlaid with its own inputs.
#include <random>

#include "overlace/overlay.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

using namespace overlace;

namespace {

// On a decimal lattice in UTM, three lines often meet in a point that the doubles just miss.
Layer lattice_polygons(std::mt19937& random, unsigned side) {
  Layer layer;
  for (int feature = 0; feature < 3; ++feature) {
    Ring ring(3 + random() % 2);
    for (Point& corner : ring)
      corner = {static_cast<double>(5'000'001 + 11 * (random() % side)) / 10,
                static_cast<double>(56'000'003 + 11 * (random() % side)) / 10};
    layer.add_feature(MultiPolygon{Polygon{ring, {}}});
  }
  return layer;
}

}  // namespace

// Snapping has a limit, so a vertex can be just within it for a piece and just beyond it for the whole
// segment.
TEST_CASE("chained overlays seldom gain a sliver, even where many lines nearly meet in a point") {
  const unsigned maps = test::seeds(1000);
  unsigned with_slivers = 0;
  for (unsigned seed = 0; seed < maps; ++seed) {
    std::mt19937 random(seed);
    const unsigned side = 5 + seed % 4;
    std::vector<Layer> layers{lattice_polygons(random, side), lattice_polygons(random, side)};
    const Rows first = Overlay(layers).select({.overlaps = Overlaps::flat});
    Layer pieces;
    for (std::size_t row = 0; row < first.size(); ++row) first.trace(row, pieces);
    layers.push_back(std::move(pieces));
    with_slivers += Overlay(layers).select({.overlaps = Overlaps::flat}).size() > first.size();
  }
  CHECK(with_slivers <= maps / 100);
}
