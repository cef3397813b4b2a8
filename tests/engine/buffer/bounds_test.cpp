// The two bounds of round buffers, against brute force in exact arithmetic, and their holes and parts.
#include "kernel/exact.hpp"
#include "overlace/boolean.hpp"
#include "overlace/buffer.hpp"
#include "support/catch.hpp"
#include "support/checker.hpp"
#include "support/random_maps.hpp"
#include "support/rough_shapes.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;
using detail::Exact;

namespace {

bool exactly_within(Point p, Point a, Point b, double radius) {
  const Exact dx = Exact(b.x) - a.x, dy = Exact(b.y) - a.y, px = Exact(p.x) - a.x, py = Exact(p.y) - a.y;
  const Exact along = px * dx + py * dy, length = dx * dx + dy * dy, limit = Exact(radius) * radius;
  if (along.sign() <= 0) return (px * px + py * py - limit).sign() <= 0;
  if ((along - length).sign() >= 0) return exactly_within(p, b, b, radius);
  const Exact across = px * dy - py * dx;
  return (across * across - limit * length).sign() <= 0;
}

bool is_valid(Ring ring) {
  ring.push_back(ring[0]);
  return valid_for_geos({{ring}});
}

// What a layer's features cover, and the paths from which distances are measured.
class BruteForce {
 public:
  BruteForce(const Layer& layer, double distance, const BufferStyle& style) : distance_(distance) {
    for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
      // A simple ring counts even if it is so thin that it would collapse in an overlay.
      const MultiPolygon given = layer.polygons(feature);
      const bool simple = given.size() == 1 && given[0].holes.empty() && is_valid(given[0].shell);
      for (Polygon polygon : simple ? given : union_(given, {})) {
        polygon.shell.push_back(polygon.shell[0]);
        add(polygon.shell);
        for (const Ring& hole : polygon.holes) add(hole);
        area_.push_back(std::move(polygon));
      }
      for (std::size_t i = 0; i < layer.path_count(feature); ++i)
        if (const Path path = layer.path(feature, i); path.kind < PathKind::shell && distance > 0)
          add(path.points);
    }
    error_ = buffer_error(distance, style) + 16 * nearness_bound({&layer, 1}) + 0x1p-40 * std::abs(distance);
  }

  // 1 if the buffer must hold the point, -1 if it must not, and 0 if it may.
  int verdict(Point p) const {
    const double size = std::abs(distance_);
    const int growing = distance_ > 0 ? 1 : -1;
    if (size > error_ && within(p, size - error_)) return growing;
    if (size <= error_ && within(p, 2 * error_)) return 0;
    if (covers(area_, p) == (distance_ > 0)) return growing;
    return within(p, size + error_) ? 0 : -growing;
  }

  // Just beyond one of the bounds, as seen from some place on a path.
  Point probe(RandomMaps& random) const {
    const Segment s = segments_[random.below(segments_.size())];
    const bool at_corner = random.below(2);
    const double share = at_corner ? 0 : random.unit();
    const double angle =
        at_corner ? 2 * std::numbers::pi * random.unit() : std::atan2(s.from.x - s.to.x, s.to.y - s.from.y);
    const double radius =
        (random.below(2) ? 1 : -1) * (distance_ + (random.below(2) ? 1.01 : -1.01) * error_);
    return {std::lerp(s.from.x, s.to.x, share) + radius * std::cos(angle),
            std::lerp(s.from.y, s.to.y, share) + radius * std::sin(angle)};
  }
  bool empty() const { return segments_.empty(); }

 private:
  void add(std::span<const Point> path) {
    for (std::size_t i = path.size() > 1; i < path.size(); ++i)
      segments_.push_back({path[i - (i > 0)], path[i]});
  }

  // Doubles only pass over the segments that are plainly too far.
  bool within(Point p, double radius) const {
    for (const auto& [a, b] : segments_) {
      const double dx = b.x - a.x, dy = b.y - a.y, px = p.x - a.x, py = p.y - a.y;
      const double share = dx == 0 && dy == 0 ? 0 : (px * dx + py * dy) / (dx * dx + dy * dy);
      const double t = share < 0 ? 0 : share > 1 ? 1 : share, x = px - t * dx, y = py - t * dy;
      const double limit = radius + 1e-9 * (radius + std::abs(dx) + std::abs(dy));
      if (x * x + y * y <= limit * limit && exactly_within(p, a, b, radius)) return true;
    }
    return false;
  }

  double distance_, error_;
  MultiPolygon area_;
  std::vector<Segment> segments_;
};

MultiPolygon whole_buffer(const Layer& layer, double distance, const BufferStyle& style) {
  const Buffers result = buffer(
      layer, {.distances = {distance}, .groups = std::vector<FeatureIndex>(layer.size()), .style = style});
  return result.rows.empty() ? MultiPolygon{} : result.rows[0].shape;
}

// The border must lie between the bounds, which no crack or speck does, and probes on their proper sides.
MultiPolygon require_bounds(const Layer& layer, double distance, const BufferStyle& style,
                            RandomMaps& random) {
  CAPTURE(distance, style.segments);
  MultiPolygon result = whole_buffer(layer, distance, style);
  REQUIRE(valid_for_geos(result));
  const BruteForce truth(layer, distance, style);
  std::size_t strays = 0, misplaced = 0;
  const auto check_ring = [&](const Ring& ring) {
    const std::size_t stride = ring.size() / 24 + 1;
    for (std::size_t i = 1 + random.below(stride); i < ring.size(); i += stride) {
      const Point middle{(ring[i - 1].x + ring[i].x) / 2, (ring[i - 1].y + ring[i].y) / 2};
      strays += truth.verdict(ring[i]) != 0 || truth.verdict(middle) != 0;
    }
  };
  for (const Polygon& polygon : result)
    check_ring(polygon.shell), std::ranges::for_each(polygon.holes, check_ring);
  for (int i = 0; i < 40 && !truth.empty(); ++i) {
    const Point p = truth.probe(random);
    if (const int verdict = truth.verdict(p)) misplaced += covers(result, p) != (verdict > 0);
  }
  REQUIRE(strays == 0);
  REQUIRE(misplaced == 0);
  return result;
}

BufferStyle some_round_style(RandomMaps& random) {
  return {.segments = std::array{1U, 2U, 8U, 8U, 8U, 40U}[random.below(6)]};
}

Layer layer_with(PathKind kind, const Ring& path) {
  Layer layer;
  layer.add_feature();
  layer.add_path({kind, path});
  return layer;
}

std::size_t hole_count(const MultiPolygon& shape) {
  std::size_t holes = 0;
  for (const Polygon& polygon : shape) holes += polygon.holes.size();
  return holes;
}

}  // namespace

TEST_CASE("buffers of degenerate and invalid shapes keep both bounds") {
  for (unsigned seed = 0; seed < seeds(210); ++seed) {
    CAPTURE(seed);
    RandomMaps random(seed);
    const std::size_t kind = random.below(6), count = 1 + random.below(3);
    const bool shrink = kind < 2;
    const Layer layer = kind < 4    ? random.polygons(shrink ? 1 : count)
                        : kind == 4 ? random.lines(count)
                                    : random.points(3 * count);
    const Point a = random.point(), b = random.point();
    const double size = std::hypot(b.x - a.x, b.y - a.y) + std::abs(a.x) * 1e-12;
    // Whole shares of a lattice's step make buffers touch exactly.
    const double distance =
        size * (random.below(2) ? std::ldexp(1, -int(random.below(5))) : std::pow(10, 4 * random.unit() - 3));
    require_bounds(layer, shrink ? -distance / 4 : distance, some_round_style(random), random);
  }
}

TEST_CASE("buffers of detailed shores and tangled tracks keep both bounds") {
  for (unsigned seed = 0; seed < seeds(36); ++seed) {
    CAPTURE(seed);
    RandomMaps random(seed, RandomMaps::Style::uniform);
    const BufferStyle style = some_round_style(random);
    const double scale = std::pow(10, 2.5 * random.unit() - 2);
    if (seed % 3 == 0) {
      const Ring shore = island(600, {0, 0}, random.engine());
      require_bounds(layer_with(PathKind::shell, shore), seed % 2 ? 3 * scale : -scale / 4, style, random);
    } else {
      Ring line = track(250, {0, 0}, 3 * random.unit(), random.engine());
      if (seed % 4 == 0) line.push_back(line[0]);
      const bool ring = seed % 3 == 1;
      require_bounds(layer_with(ring ? PathKind::shell : PathKind::line, line),
                     ring && seed % 2 ? -scale / 2 : 30 * scale, style, random);
    }
  }
}

TEST_CASE("a distance far larger than the shape invents no hole") {
  for (unsigned seed = 0; seed < seeds(40); ++seed) {
    CAPTURE(seed);
    RandomMaps random(seed, RandomMaps::Style::uniform);
    Ring line = track(5 + random.below(60), {0, 0}, 3, random.engine());
    if (seed % 2) line.push_back(line[0]);
    // A disc of this radius around any place on the path holds it all, so the buffer is star-shaped.
    const MultiPolygon result =
        require_bounds(layer_with(PathKind::line, line), 70 * std::pow(100, random.unit()),
                       some_round_style(random), random);
    REQUIRE(result.size() == 1);
    REQUIRE(result[0].holes.empty());
  }
}

TEST_CASE("holes and parts are those of GEOS where they do not hang on the error") {
  std::size_t compared = 0, with_holes = 0, parted = 0;
  for (unsigned seed = 0; seed < all_seeds(100); ++seed) {
    CAPTURE(seed);
    RandomMaps random(seed, RandomMaps::Style::uniform);
    const Layer layer = layer_with(PathKind::shell, track(40, {0, 0}, 2.5, random.engine()));
    const MultiPolygon shape = union_(layer.polygons(0), {});
    const double distance = (seed % 2 ? 0.2 : -0.2) * (0.1 + random.unit());
    const auto geos_buffer = [&](double factor) {
      return GeosShape(GEOSBuffer_r(geos_context(), geos_shape(shape).get(), distance * factor, 8));
    };
    const auto counts = [&](double factor) {
      const GeosShape peer = geos_buffer(factor);
      std::pair<std::size_t, std::size_t> parts_and_holes;
      for (int i = 0; !GEOSisEmpty_r(geos_context(), peer.get()) &&
                      i < GEOSGetNumGeometries_r(geos_context(), peer.get());
           ++i) {
        ++parts_and_holes.first;
        parts_and_holes.second +=
            GEOSGetNumInteriorRings_r(geos_context(), GEOSGetGeometryN_r(geos_context(), peer.get(), i));
      }
      return parts_and_holes;
    };
    const MultiPolygon result = buffer(layer, 0, distance);
    double area = 0;
    GEOSArea_r(geos_context(), geos_buffer(1).get(), &area);
    // GEOS simplifies by a hundredth of the distance, and no outline here is longer than 60.
    REQUIRE(area_of(result) == Approx(area).margin(60 * 0.01 * std::abs(distance)));
    if (counts(0.98) != counts(1) || counts(1.02) != counts(1)) continue;
    REQUIRE(std::pair(result.size(), hole_count(result)) == counts(1));
    ++compared, with_holes += hole_count(result) > 0, parted += result.size() > shape.size();
  }
  CHECK(compared > 20);
  CHECK(with_holes > 0);
  CHECK(parted > 0);
}

TEST_CASE("a real hole stays however small, and one between chords goes") {
  const MultiPolygon frame =
      polygons_of("POLYGON((-9 -9,29 -9,29 29,-9 29,-9 -9),(0 0,20 0,20 20,0 20,0 0))");
  CHECK(hole_count(buffer(frame, 10 - 1e-6)) == 1);
  CHECK(hole_count(buffer(frame, 10)) == 0);
  // The centre is 5 from each point, and lies over the middle of a chord of each.
  Layer points;
  points.add_feature();
  for (const double chords : {0.5, 11.5, 21.5}) {
    const Point p{5 * std::cos(chords * std::numbers::pi / 16), 5 * std::sin(chords * std::numbers::pi / 16)};
    points.add_path({PathKind::point, {&p, 1}});
  }
  CHECK(hole_count(buffer(points, 0, 4.999)) == 1);
  CHECK(hole_count(buffer(points, 0, 5.001)) == 0);
}

TEST_CASE("a convex ring that is shrunk past its middle does not turn inside out") {
  for (const int corners : {3, 4, 5, 12, 100}) {
    Ring ring;
    for (int i = 0; i < corners; ++i)
      ring.push_back({std::cos(2 * std::numbers::pi * i / corners + 0.7),
                      std::sin(2 * std::numbers::pi * i / corners + 0.7)});
    const double inradius = std::cos(std::numbers::pi / corners);
    for (const JoinStyle join : {JoinStyle::round, JoinStyle::mitre, JoinStyle::bevel}) {
      CAPTURE(corners, join);
      CHECK(buffer({{ring}}, -0.999 * inradius, {.join = join}).size() == 1);
      for (const double factor : {1.0001, 1.01, 1.2, 1.9, 50.0})
        CHECK(buffer({{ring}}, -factor * inradius, {.join = join}).empty());
    }
  }
}
