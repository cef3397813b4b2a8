// One test for each guarantee in overlay.hpp. That of guarantee 7 needs its own build, and is in
// tests/growth.
#include <map>
#include <numeric>
#include <set>

#include "overlace/boolean.hpp"
#include "overlace/internal/ring_nesting.hpp"
#include "support/catch.hpp"
#include "support/checker.hpp"
#include "support/random_maps.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

template <class Check>
void for_random_pairs(unsigned quick, const Check& check) {
  for (unsigned seed = 0; seed < seeds(quick); ++seed) {
    RandomMaps random(seed);
    const std::vector<Layer> layers{random.polygons(1 + random.below(2)),
                                    random.polygons(1 + random.below(2))};
    INFO("seed " << seed);
    check(layers, random);
  }
}

Layer traced(const Rows& rows) {
  Layer shapes;
  for (std::size_t row = 0; row < rows.size(); ++row) rows.trace(row, shapes);
  return shapes;
}

Ring square(double x, double y, double side) {
  return {{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}};
}

// Rings turned around and started elsewhere, and features in the reverse order.
Layer disguised(const Layer& layer, RandomMaps& random) {
  Layer copy;
  for (auto feature = static_cast<FeatureIndex>(layer.size()); feature-- > 0;) {
    MultiPolygon polygons = layer.polygons(feature);
    const auto disguise = [&](Ring& ring) {
      if (random.below(2)) std::reverse(ring.begin(), ring.end());
      std::rotate(ring.begin(), ring.begin() + random.below(ring.size()), ring.end());
    };
    for (Polygon& polygon : polygons) {
      disguise(polygon.shell);
      std::ranges::for_each(polygon.holes, disguise);
    }
    std::reverse(polygons.begin(), polygons.end());
    copy.add_feature(polygons);
  }
  return copy;
}

// The vertices of a feature's paths, and two more points along each of their segments.
std::vector<Point> points_along(const Layer& layer, FeatureIndex feature, RandomMaps& random) {
  std::vector<Point> points;
  for (std::size_t p = 0; p < layer.path_count(feature); ++p) {
    const Path path = layer.path(feature, p);
    points.insert(points.end(), path.points.begin(), path.points.end());
    for_each_segment(path, [&](Point a, Point b) {
      for (const double share : {0.5, random.unit()})
        points.push_back({std::lerp(a.x, b.x, share), std::lerp(a.y, b.y, share)});
    });
  }
  return points;
}

// The pieces that an overlay made of one feature of its first layer.
Layer pieces_of(const Rows& rows, FeatureIndex feature) {
  Layer pieces;
  for (std::size_t row = 0; row < rows.size(); ++row)
    if (std::ranges::count(rows.features(row, 0), feature)) rows.trace(row, pieces);
  return pieces;
}

void require_near(const Layer& from, const Layer& to, double distance, RandomMaps& random) {
  for (FeatureIndex feature = 0; feature < from.size(); ++feature)
    for (const Point p : points_along(from, feature, random)) REQUIRE(distance_to_paths(to, p) <= distance);
}

// Whether some point this close to p is inside the polygons and far from their rings. A part that is thinner
// than that may collapse, which guarantee 5 covers.
bool has_interior_beside(const Layer& feature, Point p, double u) {
  for (const Point step : {Point{u, 0}, Point{-u, 0}, Point{0, u}, Point{0, -u}}) {
    const Point inside{p.x + step.x / 2, p.y + step.y / 2};
    if (covers(feature.polygons(0), inside) && distance_to_paths(feature, inside) > u / 4) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("1 Total: any finite input gives a sound subdivision") {
  for_random_pairs(2000, [](std::vector<Layer> layers, RandomMaps& random) {
    if (random.below(3) == 0) layers.insert(layers.end(), {random.lines(1), random.points(1)});
    REQUIRE(fault_in(Overlay(layers)) == "");
  });
  for (const double size : {1e-310, 1e-200, 1e200, std::numeric_limits<double>::max() / 4}) {
    const MultiPolygon a{{square(-4 * size, -4 * size, 4 * size)}},
        b{{{{-2 * size, -2 * size}, {4 * size, -2 * size}, {4 * size, 4 * size}}}};
    CHECK(intersection(a, b) ==
          MultiPolygon{{{{-2 * size, -2 * size}, {0, -2 * size}, {0, 0}, {-2 * size, -2 * size}}}});
  }
  Layer smallest;
  smallest.add_feature(MultiPolygon{{square(0, 0, 3e-323)}, {square(1e-323, -1e-323, 4e-323)}});
  CHECK(fault_in(Overlay({&smallest, 1})) == "");
  CHECK(Overlay({}).select({}).size() == 0);
  CHECK(Overlay(std::vector<Layer>(2))
            .select({.gaps = true, .keep_lower_dimensions = true, .min_area = 1})
            .size() == 0);
}

TEST_CASE("2 Valid: GEOS accepts every row") {
  for_random_pairs(1500, [](const std::vector<Layer>& layers, RandomMaps& random) {
    const Layer shapes = traced(Overlay(layers).select(
        {static_cast<Operation>(random.below(7)), static_cast<Overlaps>(random.below(3))}));
    for (FeatureIndex row = 0; row < shapes.size(); ++row)
      REQUIRE((shapes.path_count(row) > 0 && valid_for_geos(shapes.polygons(row))));
  });
  const MultiPolygon box = polygons_of("POLYGON((0 0,4 0,4 4,0 4,0 0))");
  CHECK(text_of(difference(box, polygons_of("POLYGON((0 2,2 1,2 3,0 2))"))) ==
        "S(0 0,4 0,4 4,0 4,0 2,0 0) H(0 2,2 3,2 1,0 2)");
  CHECK(text_of(difference(box, polygons_of("POLYGON((0 2,2 1,4 2,2 3,0 2))"))) ==
        "S(0 0,4 0,4 2,2 1,0 2,0 0) S(0 2,2 3,4 2,4 4,0 4,0 2)");
}

TEST_CASE("3 Fitting: each segment of a piece is another's reversed, or lies on the outline of them all") {
  for_random_pairs(1000, [](const std::vector<Layer>& layers, RandomMaps&) {
    const auto count_segments = [](const Layer& shapes) {
      std::map<Segment, int> uses;
      for (FeatureIndex row = 0; row < shapes.size(); ++row) {
        for (std::size_t p = 0; p < shapes.path_count(row); ++p) {
          const std::span<const Point> ring = shapes.path(row, p).points;
          for (std::size_t i = 1; i < ring.size(); ++i) ++uses[{ring[i - 1], ring[i]}];
        }
      }
      return uses;
    };
    const auto pieces = count_segments(traced(Overlay(layers).select({.overlaps = Overlaps::flat})));
    auto outline = pieces;
    std::erase_if(outline, [&](const auto& use) {
      return use.second == 1 && pieces.contains({use.first.to, use.first.from});
    });
    MultiPolygon operands[2];
    for (const int side : {0, 1})
      for (FeatureIndex feature = 0; feature < layers[side].size(); ++feature)
        std::ranges::copy(layers[side].polygons(feature), std::back_inserter(operands[side]));
    Layer whole;
    whole.add_feature(union_(operands[0], operands[1]));
    REQUIRE((outline == count_segments(whole)));
  });
}

TEST_CASE("4 Near: a result lies within u of its input, and the input within u of the result") {
  for_random_pairs(300, [](const std::vector<Layer>& layers, RandomMaps& random) {
    require_near(traced(Overlay(layers).dissolve(0)), layers[0], nearness_bound(layers), random);
  });
  unsigned lines_kept = 0, border_points = 0;
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    RandomMaps random(seed);
    INFO("seed " << seed);
    // Every line must come back, unless it is so short that it may collapse.
    Layer line;
    const Point corners[] = {random.point(), random.point(), random.point()};
    line.add_feature();
    line.add_path({PathKind::line, corners});
    const std::vector<Layer> lines{line, random.lines(3), random.polygons(1)};
    if (const double u = nearness_bound(lines); length_of(line, 0) > u / 4) {
      const Layer pieces = pieces_of(Overlay(lines).select({Operation::identity}), 0);
      require_near(pieces, line, u, random);
      require_near(line, pieces, u, random);
      ++lines_kept;
    }
    // All of a triangle's ring is border, which is not so for rings that cross.
    const std::vector<Layer> areas{random.triangles(1), random.polygons(2)};
    const Layer triangle = traced(Overlay(areas).dissolve(0));
    const double u = nearness_bound(areas);
    for (const Point p : points_along(areas[0], 0, random)) {
      if (!has_interior_beside(areas[0], p, u)) continue;
      REQUIRE(distance_to_paths(triangle, p) <= u);
      ++border_points;
    }
  }
  CHECK(lines_kept > seeds(250));
  CHECK(border_points > seeds(700));
}

TEST_CASE("4 Near: vertices with room come back bit for bit") {
  // Two lines end on a third, a few pixels apart. That must not disturb the third's far ends.
  const Layer crowded = layer_of({"LINESTRING(0.1 0.5,0.9 0.5)", "LINESTRING(0.5 0.5,0.3 0.9)",
                                  "LINESTRING(0.500000000000003 0.5,0.7 0.9)"});
  const Layer base = pieces_of(Overlay({&crowded, 1}).select({}), 0);
  CHECK((base.points().front() == Point{0.1, 0.5} && base.points().back() == Point{0.9, 0.5}));

  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    // Decimal lattices touch and cross in threes all the time; what does not touch is far apart.
    RandomMaps random(seed, seed % 2 ? RandomMaps::Style::uniform : RandomMaps::Style::decimal);
    const Layer lines = random.lines(4), shapes = traced(Overlay({&lines, 1}).select({}));
    const std::set<Point> returned(shapes.points().begin(), shapes.points().end());
    INFO("seed " << seed);
    for (FeatureIndex feature = 0; feature < lines.size(); ++feature) {
      for (std::size_t p = 0; p < lines.path_count(feature); ++p) {
        const std::span<const Point> line = lines.path(feature, p).points;
        if (std::ranges::count(line, line[0]) == std::ssize(line)) continue;
        for (const Point vertex : line) REQUIRE(returned.contains(vertex));
      }
    }
  }
  CHECK(text_of(intersection({{square(0.1, 0.1, 0.6)}},
                             polygons_of("POLYGON((0.3 0,9 0,9 0.3,0.3 0.3,0.3 0))"))) ==
        "S(0.3 0.1,0.7 0.1,0.7 0.3,0.3 0.3,0.3 0.1)");
}

TEST_CASE("5 Nothing lost: area, length and points add up, and what vanishes is named") {
  for (unsigned seed = 0; seed < seeds(700); ++seed) {
    RandomMaps random(seed);
    const std::vector<Layer> layers{random.triangles(2), random.lines(2), random.points(2)};
    const Rows rows = Overlay(layers).select({.overlaps = Overlaps::flat});
    const Layer shapes = traced(rows);
    const double u = nearness_bound(layers), size = u * 0x1p46;
    INFO("seed " << seed);
    for (FeatureIndex feature = 0; feature < 2; ++feature) {
      double area = 0;
      for (FeatureIndex row = 0; row < rows.size(); ++row)
        if (std::ranges::count(rows.features(row, 0), feature)) area += area_of(shapes.polygons(row));
      REQUIRE(std::abs(area - area_of(layers[0].polygons(feature))) <= 3 * size * u);
    }
    for (const std::size_t own : {1, 2}) {
      const std::vector<Layer> pair{layers[own], random.triangles(1)};
      const Layer pieces = traced(Overlay(pair).select({Operation::identity}));
      double length = -length_of(pair[0], 0) - length_of(pair[0], 1);
      for (FeatureIndex row = 0; row < pieces.size(); ++row) length += length_of(pieces, row);
      REQUIRE(std::abs(length) <=
              nearness_bound(pair) * static_cast<double>(pieces.points().size() + pair[0].points().size()));
      if (own == 2) REQUIRE(pieces.points().size() == pair[0].points().size());
    }
  }
  const Layer layer =
      layer_of({"POLYGON EMPTY", "POLYGON((0 0,1 1,2 2,0 0))", "POLYGON((0 0,1e-30 0,0 1e-30,0 0))",
                "LINESTRING(5 5,5 5)", "POLYGON((0 0,1 0,0 1,0 0))", "POINT(1 1)"});
  const Overlay overlay({&layer, 1});
  using enum Remark::Kind;
  CHECK(std::ranges::equal(
      overlay.remarks(),
      std::vector<Remark>{{empty, 0, 0}, {collapsed, 0, 1}, {collapsed, 0, 2}, {collapsed, 0, 3}}));
}

TEST_CASE("6 Repeatable: order, direction, start and threads change nothing") {
  const auto shapes_in_order = [](std::span<const Layer> layers, const OverlayOptions& options,
                                  const Selection& selection) {
    const Layer shapes = traced(Overlay(layers, options).select(selection, options.control));
    return std::vector(shapes.points().begin(), shapes.points().end());
  };
  for_random_pairs(1000, [&](const std::vector<Layer>& layers, RandomMaps& random) {
    const std::vector<Layer> others{disguised(layers[0], random), disguised(layers[1], random)};
    const double size = nearness_bound(layers) * 0x1p40;
    const std::size_t variant = random.below(6);
    const OverlayOptions options{.grid = variant == 0 ? size : 0, .tolerance = variant == 1 ? size : 0};
    const Selection selection{.keep_lower_dimensions = variant == 2, .min_width = variant == 3 ? size : 0};
    INFO("variant " << variant);
    REQUIRE((shapes_in_order(layers, options, selection) == shapes_in_order(others, options, selection)));
  });

  RandomMaps random(1, RandomMaps::Style::decimal);
  std::vector<Layer> large(2);
  for (int i = 0; i < 12000; ++i) {
    const Point at{std::round(random.unit() * 600) / 10, std::round(random.unit() * 600) / 10};
    Ring ring(4);
    for (Point& p : ring) p = {random.point().x + at.x, random.point().y + at.y};
    large[i % 2].add_feature(MultiPolygon{{ring}});
  }
  const std::vector<Layer> others{disguised(large[0], random), disguised(large[1], random)};
  CHECK((shapes_in_order(large, {.control = {1}}, {}) == shapes_in_order(others, {.control = {4}}, {})));
}

TEST_CASE("8 Invalid polygons mean one thing, and are named") {
  unsigned probes = 0;
  for_random_pairs(1000, [&](const std::vector<Layer>& layers, RandomMaps& random) {
    const Rows rows = Overlay(layers).select({.overlaps = Overlaps::flat});
    const Layer shapes = traced(rows);
    for (int i = 0; i < 10; ++i) {
      Point p{};
      if (!random.probe(layers, nearness_bound(layers), p)) continue;
      ++probes;
      std::vector<FeatureIndex> expected[2], found[2];
      for (const int side : {0, 1}) {
        for (FeatureIndex feature = 0; feature < layers[side].size(); ++feature)
          if (covers(layers[side].polygons(feature), p)) expected[side].push_back(feature);
        for (FeatureIndex row = 0; row < rows.size(); ++row)
          if (covers(shapes.polygons(row), p))
            std::ranges::copy(rows.features(row, side), std::back_inserter(found[side]));
        REQUIRE(found[side] == expected[side]);
      }
    }
  });
  CHECK(probes > seeds(3000));

  for (unsigned seed = 0; seed < seeds(3000); ++seed) {
    const Layer layer = RandomMaps(seed, RandomMaps::Style::lattice).polygons(1);
    const MultiPolygon polygons = layer.polygons(0);
    bool short_ring = false;  // which GEOS cannot even hold
    for (std::size_t p = 0; p < layer.path_count(0); ++p)
      short_ring |= layer.path(0, p).points[0] == layer.path(0, p).points.back();
    INFO(text_of(polygons));
    if (!short_ring) REQUIRE(Overlay({&layer, 1}).remarks().empty() == valid_for_geos(polygons));
  }
  CHECK(text_of(union_(polygons_of("POLYGON((0 0,2 2,2 0,0 2,0 0))"), {})) ==
        "S(0 0,1 1,0 2,0 0) S(1 1,2 0,2 2,1 1)");
}
