#include <cmath>
#include <set>

#include "support/catch.hpp"
#include "support/lattice.hpp"
#include "support/seeds.hpp"

namespace overlace::test {
namespace {

std::vector<Segment> path_edges(std::span<const Point> points, bool closed) {
  std::vector<Segment> edges{{points.back(), closed ? points.front() : points.back()}};
  for (std::size_t i = 1; i < points.size(); ++i) edges.push_back({points[i - 1], points[i]});
  return edges;
}

int winding(const std::vector<Segment>& edges, Point p) {
  int turns = 0;
  for (const auto& [from, to] : edges) {
    if (from.y <= p.y && p.y < to.y && turn(from, to, p) > 0) ++turns;
    if (to.y <= p.y && p.y < from.y && turn(from, to, p) < 0) --turns;
  }
  return turns;
}

// For a point on no ring.
bool brute_covers(const MultiPolygon& parts, Point p) {
  const auto winds = [&](const Ring& ring) { return winding(path_edges(ring, true), p) != 0; };
  return std::any_of(parts.begin(), parts.end(), [&](const Polygon& part) {
    return winds(part.shell) && std::none_of(part.holes.begin(), part.holes.end(), winds);
  });
}

bool outline_meets(const Layer& layer, FeatureIndex feature, const Box& box) {
  for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
    const Path path = layer.path(feature, i);
    if (!segments_meeting(path_edges(path.points, path.kind != PathKind::line), box).empty()) return true;
  }
  return false;
}

template <class Match>
std::vector<Found> matches_by_feature(const Layer& layer, const Match& match) {
  std::vector<Found> matches(layer.size());
  match([&](FeatureIndex feature, std::span<const std::uint32_t> queries) {
    matches[feature].insert(matches[feature].end(), queries.begin(), queries.end());
    std::sort(matches[feature].begin(), matches[feature].end());
  });
  return matches;
}

std::vector<Found> points_by_feature(const Layer& layer, const std::vector<Point>& points,
                                     Boundary boundary) {
  return matches_by_feature(layer,
                            [&](const MatchReceiver& to) { match_points(layer, points, boundary, to); });
}

// Triangles and frames, and if asked, lines and points too.
Layer valid_features(Lattice& lattice, bool any_dimension) {
  Layer layer;
  while (layer.size() < 8) {
    const std::vector<Point> corners = lattice.points(3);
    const auto [x, y] = corners[0];
    const unsigned kind = lattice.below(any_dimension ? 4 : 2);
    if (kind == 0 && turn(corners[0], corners[1], corners[2]) != 0)
      layer.add_feature(MultiPolygon{{corners}});
    if (kind == 1) {
      layer.add_feature(MultiPolygon{{{{x, y}, {x + 6, y}, {x + 6, y + 6}, {x, y + 6}},
                                      {{{x, y + 3}, {x + 5, y + 1}, {x + 5, y + 5}}}}});
    }
    if (kind < 2) continue;
    layer.add_feature();
    layer.add_path(kind == 2 ? Path{PathKind::line, corners} : Path{PathKind::point, {corners.data(), 1}});
  }
  return layer;
}

std::vector<Point> query_points(Lattice& lattice, std::size_t count) {
  std::vector<Point> points(count);
  for (Point& p : points) p = lattice.query();
  return points;
}

}  // namespace

TEST_CASE("matched windows are those that features really meet") {
  for (unsigned seed = 0; seed < seeds(120); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed);
    const Layer layer = valid_features(lattice, true);
    std::vector<Box> windows(seed % 120 * 5);
    for (Box& box : windows) box = lattice.window();
    const auto matches =
        matches_by_feature(layer, [&](const MatchReceiver& to) { match_windows(layer, windows, to); });
    for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
      const MultiPolygon parts = layer.polygons(feature);
      REQUIRE(matches[feature] == those_that(windows, [&](const Box& box) {
                return outline_meets(layer, feature, box) || brute_covers(parts, box.min);
              }));
    }
  }
}

TEST_CASE("a window may be endless or empty") {
  Layer layer;
  layer.add_feature(MultiPolygon{{{{0, 0}, {4, 0}, {0, 4}}}});
  const std::vector<Box> windows{{}, {{3, 3}, {HUGE_VAL, HUGE_VAL}}, {{-HUGE_VAL, 1}, {HUGE_VAL, 1}}};
  CHECK(matches_by_feature(layer, [&](const MatchReceiver& to) { match_windows(layer, windows, to); })[0] ==
        Found{2});
}

TEST_CASE("points on borders go to all polygons, to none, or to those first met from the south") {
  // Nearer than any edge that misses the point, and closer in angle than any two that meet it.
  std::vector<Point> compass;
  for (int i = 0; i < 4096; ++i) {
    const double angle = (i + 0.3) * std::acos(-1.0) / 2048;
    compass.push_back({std::sin(angle) / 256, -std::cos(angle) / 256});
  }
  for (unsigned seed = 0; seed < seeds(40); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed / 4 * 6 + seed % 4);
    const Layer layer = valid_features(lattice, false);
    const std::vector<Point> points = query_points(lattice, 150);
    std::vector<MultiPolygon> shapes(layer.size());
    for (FeatureIndex feature = 0; feature < layer.size(); ++feature)
      shapes[feature] = layer.polygons(feature);
    std::vector<Found> all(layer.size()), one(layer.size()), none(layer.size());
    for (std::uint32_t i = 0; i < points.size(); ++i) {
      const Point p = points[i];
      bool reached = false;
      for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
        const bool on_border = outline_meets(layer, feature, {p, p});
        if (!on_border && !brute_covers(shapes[feature], p)) continue;
        reached = true;
        all[feature].push_back(i);
        if (!on_border) none[feature].push_back(i);
      }
      Found first;
      for (auto step = compass.begin(); reached && first.empty() && step != compass.end(); ++step)
        first = those_that(shapes, [&](const auto& parts) {
          return brute_covers(parts, {p.x + step->x, p.y + step->y});
        });
      for (const std::uint32_t feature : first) one[feature].push_back(i);
    }
    REQUIRE(points_by_feature(layer, points, Boundary::all) == all);
    REQUIRE(points_by_feature(layer, points, Boundary::none) == none);
    REQUIRE(points_by_feature(layer, points, Boundary::one) == one);
  }
}

TEST_CASE("tangled polygons cover what their shells wind around and their holes do not") {
  for (unsigned seed = 0; seed < seeds(120); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed);
    MultiPolygon parts(1 + lattice.below(3));
    for (Polygon& part : parts) {
      part = {lattice.points(1 + lattice.below(12)), std::vector<Ring>(lattice.below(4))};
      for (Ring& hole : part.holes) hole = lattice.points(1 + lattice.below(5));
    }
    Layer layer;
    layer.add_feature(parts);
    std::vector<Point> points = query_points(lattice, seed % 10 ? 600 : 6000);
    std::erase_if(points, [&](Point p) { return outline_meets(layer, 0, {p, p}); });
    for (const Boundary boundary : {Boundary::all, Boundary::one, Boundary::none}) {
      REQUIRE(points_by_feature(layer, points, boundary)[0] ==
              those_that(points, [&](Point p) { return brute_covers(parts, p); }));
    }
  }
}

TEST_CASE("a ring inside another part, inside a hole or outside its shell is no border") {
  const auto square = [](double low, double high) {
    return Ring{{low, low}, {high, low}, {high, high}, {low, high}};
  };
  Layer layer;
  layer.add_feature(MultiPolygon{{square(0, 9)}, {square(2, 5)}});
  layer.add_feature(MultiPolygon{{square(0, 9), {square(1, 8), square(2, 5)}}});
  layer.add_feature(MultiPolygon{{square(0, 1), {square(2, 5)}}});
  for (const Boundary boundary : {Boundary::all, Boundary::one, Boundary::none})
    CHECK(points_by_feature(layer, {{2, 3}, {0.5, 0.5}}, boundary) == std::vector<Found>{{0, 1}, {1}, {1}});
}

TEST_CASE("a subdivision's index finds the faces that cover a point, and what meets a window") {
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    CAPTURE(seed);
    Lattice lattice(seed);
    const Layer layer = seed ? valid_features(lattice, seed % 2) : Layer();
    // Crossings are rounded to a step that keeps the brute force exact.
    const Overlay overlay(std::span(&layer, 1), {.grid = 0x1p-6});
    const SubdivisionIndex index(overlay);
    std::vector<std::vector<Point>> chains(overlay.half_edge_count());
    for (std::uint32_t i = 0; i < chains.size(); ++i) chains[i] = overlay.points(HalfEdgeId{i});
    const auto face_around = [&](Point p) {
      std::vector<int> windings(overlay.face_count());
      for (std::uint32_t i = 0; i < chains.size(); ++i)
        windings[static_cast<std::size_t>(overlay.face(HalfEdgeId{i}))] +=
            winding(path_edges(chains[i], false), p);
      const auto wound = std::find(windings.begin(), windings.end(), 1);
      return wound == windings.end() ? FaceId::outer : FaceId(wound - windings.begin());
    };
    for (int i = 0; i < 40; ++i) {
      const Box box = lattice.window();
      REQUIRE(index.locate(box.min) == face_around({box.min.x + 0x1p-36, box.min.y - 0x1p-20}));
      std::vector<HalfEdgeId> edges;
      std::set<FaceId> faces{face_around({box.min.x + 0x1p-36, box.min.y - 0x1p-20})};
      for (const std::uint32_t half : those_that(chains, [&](const auto& chain) {
             return !segments_meeting(path_edges(chain, false), box).empty();
           })) {
        const HalfEdgeId edge{half};
        if (edge < overlay.twin(edge)) edges.push_back(edge);
        faces.insert(overlay.face(edge));
      }
      REQUIRE(index.edges(box) == edges);
      REQUIRE(index.faces(box) == std::vector(faces.begin(), faces.end()));
    }
    CHECK(index.faces({{-HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, HUGE_VAL}}).size() == overlay.face_count());
    CHECK(index.faces({}).empty());
  }
}

}  // namespace overlace::test
