// The plain functions against other libraries, and the limits and controls of an overlay.
#include "overlace/boolean.hpp"

#include "engine/overlay/boost_oracle.hpp"
#include "support/catch.hpp"
#include "support/random_maps.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

// Valid, since it winds once around its centre.
MultiPolygon random_star(RandomMaps& random, std::size_t size) {
  const Point centre = random.point();
  Ring ring;
  for (std::size_t i = 0; i < size; ++i) {
    const double angle = 6.28 * (static_cast<double>(i) + 0.9 * random.unit()) / static_cast<double>(size),
                 radius = 0.2 + random.unit();
    ring.push_back({centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)});
  }
  return {{ring}};
}

std::vector<Layer> two_bundles(int lines) {
  std::vector<Layer> layers(2);
  for (int i = 0; i < 2 * lines; ++i) {
    const double at = i >> 1, end = lines;
    const Point across[] = {{-1, at}, {end, at + 0.25}}, up[] = {{at, -1}, {at + 0.25, end}};
    layers[i % 2].add_feature();
    layers[i % 2].add_path({PathKind::line, i % 2 ? up : across});
  }
  return layers;
}

}  // namespace

TEST_CASE("boolean operations agree with GEOS and Boost.Geometry") {
  using Ours = MultiPolygon (*)(const MultiPolygon&, const MultiPolygon&);
  const std::pair<Ours, decltype(&GEOSUnion_r)> operations[] = {{intersection, GEOSIntersection_r},
                                                                {union_, GEOSUnion_r},
                                                                {difference, GEOSDifference_r},
                                                                {symmetric_difference, GEOSSymDifference_r}};
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    RandomMaps random(seed, RandomMaps::Style::uniform);
    const MultiPolygon a = random_star(random, 5 + random.below(40)),
                       b = random_star(random, 5 + random.below(40));
    const auto [ours, theirs] = operations[seed % 4];
    const MultiPolygon result = ours(a, b);
    const GeosShape expected(theirs(geos_context(), geos_shape(a).get(), geos_shape(b).get()));
    double area = 0, apart = 0;
    GEOSArea_r(geos_context(), expected.get(), &area);
    if (area > 0) GEOSHausdorffDistance_r(geos_context(), expected.get(), geos_shape(result).get(), &apart);
    INFO("seed " << seed);
    REQUIRE(valid_for_geos(result));
    REQUIRE(area_of(result) == Approx(area).epsilon(0).margin(1e-12));
    REQUIRE(apart < 1e-11);
    REQUIRE(area_of(intersection(a, b)) ==
            Approx(boost_intersection_area(a[0].shell, b[0].shell)).epsilon(0).margin(1e-12));
  }
}

TEST_CASE("segment intersections name each point's segments") {
  const Segment segments[] = {{{0, 0}, {4, 4}}, {{0, 4}, {4, 0}}, {{2, 0}, {2, 2}},
                              {{3, 3}, {5, 5}}, {{1, 3}, {1, 3}}, {{7, 7}, {8, 8}}};
  std::vector<std::pair<Point, std::vector<std::uint32_t>>> found;
  for (const Meeting& meeting : segment_intersections(segments))
    found.emplace_back(meeting.point, meeting.segments);
  CHECK(
      (found == decltype(found){{{1, 3}, {1, 4}}, {{2, 2}, {0, 1, 2}}, {{3, 3}, {0, 3}}, {{4, 4}, {0, 3}}}));
}

TEST_CASE("bad input is refused and leaves a layer as it was") {
  const MultiPolygon bad{{{{0, 0}, {1, 0}, {0, 1}}, {{{0, 0}, {std::nan(""), 0}, {0, 1}}}}};
  CHECK_THROWS_AS(union_(bad, {}), std::invalid_argument);
  Layer layer;
  CHECK_THROWS_AS(layer.add_feature(bad), std::invalid_argument);
  CHECK((layer.size() == 0 && layer.points().empty()));
  layer.add_feature();
  CHECK_THROWS_AS(layer.add_path({PathKind::hole, bad[0].shell}), std::invalid_argument);
  CHECK_THROWS_AS(Overlay({&layer, 1}, {.groups = {{1, 2}}}), std::invalid_argument);
  CHECK_THROWS_AS(Overlay({&layer, 1}).dissolve(1), std::invalid_argument);
  CHECK_THROWS_AS(Overlay(std::vector<Layer>(1001)), std::length_error);
}

TEST_CASE("exploding crossings are refused") {
  CHECK(Overlay(two_bundles(100), {.max_crossings = 10000}).crossings().size() == 10000);
  CHECK_THROWS_AS(Overlay(two_bundles(100), {.max_crossings = 9999}), std::length_error);
  CHECK_THROWS_AS(Overlay(two_bundles(100000)), std::length_error);
}

TEST_CASE("progress only rises, and can cancel") {
  const std::vector<Layer> layers = two_bundles(200);
  std::vector<double> shares;
  const auto record = [&](double share) {
    shares.push_back(share);
    return true;
  };
  CHECK(Overlay(layers, {.control = {0, record}}).face_count() == 199 * 199 + 1);
  CHECK((std::ranges::is_sorted(shares) && shares.front() == 0 && shares.back() == 1));
  CHECK_THROWS_AS(Overlay(layers, {.control = {0, [](double share) { return share < 0.5; }}}), Cancelled);
}
