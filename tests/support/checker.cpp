#include "support/checker.hpp"

#include <algorithm>
#include <set>

#include "kernel/union_find.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::test {
namespace {

using detail::number;
using detail::orient;

int winding_around(const Ring& ring, Point p) {
  int turns = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point a = ring[i], b = ring[(i + 1) % ring.size()];
    if (a.y <= p.y && b.y > p.y) turns += orient(a, b, p) > 0;
    if (b.y <= p.y && a.y > p.y) turns -= orient(a, b, p) < 0;
  }
  return turns;
}

std::string fault_in_links(const Overlay& map) {
  for (std::uint32_t i = 0; i < map.half_edge_count(); ++i) {
    const HalfEdgeId edge{i}, twin = map.twin(edge), next = map.next(edge);
    if (twin == edge || map.twin(twin) != edge) return "twins do not pair up";
    if (map.origin(next) != map.origin(twin)) return "the next half-edge starts elsewhere";
    if (map.face(next) != map.face(edge)) return "a cycle has two faces";
    const std::vector<Point> points = map.points(edge), back = map.points(twin);
    if (points[0] != map.position(map.origin(edge))) return "a half-edge starts away from its origin";
    if (!std::equal(points.begin(), points.end(), back.rbegin(), back.rend()))
      return "twins take different ways";
  }
  for (std::uint32_t i = 0; i < map.vertex_count(); ++i) {
    const Point centre = map.position(VertexId{i});
    const std::vector<HalfEdgeId> fan = map.edges_around(VertexId{i});
    for (std::size_t at = 1; at < fan.size(); ++at) {
      const Point p = map.points(fan[at - 1])[1], q = map.points(fan[at])[1];
      if ((p > centre) == (q > centre) ? orient(centre, p, q) <= 0 : q > centre)
        return "a fan is out of order";
    }
  }
  return {};
}

std::string fault_in_noding(const Overlay& map) {
  std::vector<Segment> segments;
  std::vector<Point> points;
  for (std::uint32_t i = 0; i < map.vertex_count(); ++i) {
    points.push_back(map.position(VertexId{i}));
    segments.push_back({points.back(), points.back()});
  }
  for (std::uint32_t i = 0; i < map.half_edge_count(); ++i) {
    if (number(map.twin(HalfEdgeId{i})) < i) continue;
    const std::vector<Point> chain = map.points(HalfEdgeId{i});
    points.insert(points.end(), chain.begin() + 1, chain.end() - 1);
    for (std::size_t at = 1; at < chain.size(); ++at)
      segments.push_back({std::min(chain[at - 1], chain[at]), std::max(chain[at - 1], chain[at])});
  }
  std::sort(points.begin(), points.end());
  if (std::adjacent_find(points.begin(), points.end()) != points.end()) return "two vertices coincide";
  std::sort(segments.begin(), segments.end());
  const auto inside = [](const Segment& s, Point p) {
    return s.from < p && p < s.to && orient(s.from, s.to, p) == 0;
  };
  const auto straddles = [](const Segment& line, const Segment& s) {
    return orient(line.from, line.to, s.from) * orient(line.from, line.to, s.to) < 0;
  };
  for (auto a = segments.begin(); a != segments.end(); ++a) {
    for (auto b = a + 1; b != segments.end() && b->from < a->to; ++b) {
      if (*a == *b) return "a segment is there twice";
      if (inside(*a, b->from) || inside(*a, b->to) || inside(*b, a->to))
        return "a vertex lies within a segment";
      if (straddles(*a, *b) && straddles(*b, *a)) return "segments cross";
    }
  }
  return {};
}

std::string fault_in_faces(const Overlay& map) {
  detail::UnionFind connected(map.vertex_count());
  std::size_t components = map.vertex_count(), listed = 0;
  for (std::uint32_t i = 0; i < map.half_edge_count(); ++i)
    components -=
        connected.unite(number(map.origin(HalfEdgeId{i})), number(map.origin(map.twin(HalfEdgeId{i}))));
  if (map.vertex_count() + map.face_count() != map.half_edge_count() / 2 + components + 1)
    return "Euler's formula fails";

  struct Boundary {
    Ring ring;
    std::uint32_t component;
    FaceId face;
  };
  std::vector<Boundary> outlines, holes;
  for (std::uint32_t i = 0; i < map.face_count(); ++i) {
    std::vector<std::vector<HalfEdgeId>> cycles = map.holes(FaceId{i});
    if (i > 0) cycles.push_back(map.outer_boundary(FaceId{i}));
    for (const std::vector<HalfEdgeId>& cycle : cycles) {
      Boundary boundary{{}, connected.find(number(map.origin(cycle[0]))), FaceId{i}};
      for (const HalfEdgeId edge : cycle) {
        if (map.face(edge) != FaceId{i}) return "a face lists another's edge";
        for (const Point p : map.points(edge)) boundary.ring.push_back(p);
      }
      if (map.next(cycle.back()) != cycle[0]) return "a cycle is open";
      listed += cycle.size();
      (i > 0 && &cycle == &cycles.back() ? outlines : holes).push_back(boundary);
    }
  }
  if (listed != map.half_edge_count()) return "the faces do not list every half-edge once";
  for (const Boundary& hole : holes) {
    // Outlines around one point nest, and the innermost starts furthest east.
    const Boundary* innermost = nullptr;
    for (const Boundary& outline : outlines) {
      if (outline.component == hole.component || winding_around(outline.ring, hole.ring[0]) != 1) continue;
      if (!innermost || std::ranges::min(outline.ring) > std::ranges::min(innermost->ring))
        innermost = &outline;
    }
    if (hole.face != (innermost ? innermost->face : FaceId::outer)) return "a hole is in the wrong face";
  }
  return {};
}

}  // namespace

std::string fault_in(const Overlay& overlay) {
  for (const auto check : {fault_in_noding, fault_in_links, fault_in_faces})
    if (std::string fault = check(overlay); !fault.empty()) return fault;
  return {};
}

bool covers(const MultiPolygon& polygons, Point point) {
  const auto winds = [&](const Ring& ring) { return winding_around(ring, point) != 0; };
  return std::ranges::any_of(polygons, [&](const Polygon& part) {
    return winds(part.shell) && std::ranges::none_of(part.holes, winds);
  });
}

}  // namespace overlace::test
