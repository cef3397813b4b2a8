#include <boost/geometry/algorithms/area.hpp>
#include <boost/geometry/algorithms/make.hpp>
#include <boost/geometry/geometries/adapted/std_array.hpp>
#include <boost/geometry/geometries/geometries.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/strategies/cartesian/area.hpp>
#include <deque>

#include "overlace/boolean.hpp"
#include "overlace/boost.hpp"
#include "overlace/overlay.hpp"
#include "support/catch.hpp"

struct SurveyMark {
  long double east, north;
};
BOOST_GEOMETRY_REGISTER_POINT_2D(SurveyMark, long double, cs::cartesian, east, north)
BOOST_GEOMETRY_REGISTER_STD_ARRAY_CS(cs::cartesian)

namespace {

using namespace overlace;
namespace model = boost::geometry::model;
using XY = model::d2::point_xy<double>;

}  // namespace

TEMPLATE_TEST_CASE("Polygons come out in each type's order and closure", "", (model::polygon<XY, true, true>),
                   (model::polygon<XY, false, false>),
                   (model::polygon<XY, true, false, std::deque, std::deque>),
                   (model::polygon<SurveyMark, false, true>), (model::polygon<std::array<double, 2>>)) {
  using Whole = model::d2::point_xy<int>;
  const MultiPolygon frame = difference(from_boost(model::box<Whole>{{0, 0}, {4, 4}}),
                                        from_boost(model::ring<Whole>{{1, 1}, {1, 3}, {3, 1}, {1, 1}}));
  const auto converted = to_boost<model::multi_polygon<TestType>>(frame);
  REQUIRE(converted.size() == 1);
  CHECK(boost::geometry::area(converted) == 14);
  const bool closed = boost::geometry::closure<TestType>::value == boost::geometry::closed;
  CHECK(converted[0].outer().size() == 4U + closed);
  CHECK(converted[0].inners().at(0).size() == 3U + closed);
  CHECK(union_(from_boost(converted), {}) == frame);

  // Also shapes that no operation has put in order.
  using Multi = model::multi_polygon<TestType>;
  CHECK(boost::geometry::area(to_boost<Multi>(from_boost(converted))) == 14);
  const MultiPolygon by_hand = {
      {{{0, 0}, {0, 4}, {4, 4}, {4, 0}}, {{{1, 1}, {1, 2}, {2, 1}}, {{3, 3}, {2, 3}, {3, 2}}}},
      {{{5, 0}, {7, 0}, {7, 1}}}};
  CHECK(boost::geometry::area(to_boost<Multi>(by_hand)) == 16);
  CHECK(to_boost<Multi>(from_boost(Multi{})).empty());
}

TEST_CASE("A sliver of a result keeps its direction, though doubles misjudge its area") {
  // It runs anticlockwise, but the differences of its coordinates round so that its area seems negative.
  const Ring sliver = {{0.5 + 41 * 0x1p-53, 0.5 + 48 * 0x1p-53}, {12, 12}, {24, 24}};
  const auto out = to_boost<model::multi_polygon<model::polygon<XY, false, false>>>(MultiPolygon{{sliver}});
  CHECK(out.at(0).outer().at(1).x() == 12);
}

TEST_CASE("Lines and points go through an overlay") {
  std::vector<Layer> layers(2);
  add_from_boost(layers[0], model::multi_linestring<model::linestring<XY>>{{{9, 1}, {-9, 1}}});
  add_from_boost(layers[0], model::segment<XY>{{1, 3}, {1, 9}});
  add_from_boost(layers[0], model::multi_point<XY>{{2, 2}, {7, 7}});
  add_from_boost(layers[0], XY{3, 3});
  add_from_boost(layers[1], model::box<XY>{{0, 0}, {4, 4}});
  const Rows rows = Overlay(layers).select({.operation = Operation::clip});

  std::vector<std::vector<Point>> found(4);
  Layer shapes;
  for (FeatureIndex row = 0; row < rows.size(); ++row) {
    rows.trace(row, shapes);
    std::vector<Point>& points = found[rows.features(row, 0)[0]];
    for (const auto& line : to_boost<model::multi_linestring<model::linestring<XY>>>(shapes, row))
      for (const XY& point : line) points.push_back({point.x(), point.y()});
    for (const XY& point : to_boost<model::multi_point<XY>>(shapes, row))
      points.push_back({point.x(), point.y()});
    CHECK(to_boost<model::multi_polygon<model::polygon<XY>>>(shapes, row).empty());
  }
  CHECK(found == decltype(found){{{4, 1}, {0, 1}}, {{1, 3}, {1, 4}}, {{2, 2}}, {{3, 3}}});
}

TEST_CASE("An empty shape is an empty feature, and a refused one is none") {
  CHECK(from_boost(boost::geometry::make_inverse<model::box<XY>>()).empty());
  CHECK(from_boost(model::ring<XY>{}).empty());
  Layer layer;
  CHECK(layer.path_count(add_from_boost(layer, model::polygon<XY>{})) == 0);
  CHECK_THROWS_AS(add_from_boost(layer, model::multi_point<XY>{{1, 1}, {NAN, 1}}), std::invalid_argument);
  CHECK((layer.size() == 1 && layer.points().empty()));
}
