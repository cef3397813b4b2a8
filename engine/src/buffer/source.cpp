// A polygon or a line is one region, bounded by its raw offset curves. Where those are crowded, its paths
// are cut into runs with a region each, so that the cascade can drop their inner crossings early. Runs
// overlap each other and their polygon, so that rounding cannot open a crack between them.
#include "buffer/source.hpp"

#include <algorithm>
#include <optional>

#include "buffer/cascade.hpp"
#include "buffer/offset_curve.hpp"
#include "overlace/overlay.hpp"

namespace overlace::detail {
namespace {

bool is_short(Point a, Point b, const Offset& offset) {
  return std::max(std::abs(b.x - a.x), std::abs(b.y - a.y)) < offset.resolution;
}

// A closed path stays closed. A path that is short as a whole becomes one point.
Ring without_short_edges(const Ring& path, const Offset& offset) {
  Ring kept{path[0]};
  kept.reserve(path.size());
  for (const Point p : path)
    if (!is_short(kept.back(), p, offset)) kept.push_back(p);
  if (path.back() == path[0]) {
    while (kept.size() > 1 && is_short(kept.back(), path[0], offset)) kept.pop_back();
    if (kept.size() > 1) kept.push_back(path[0]);
  }
  return kept;
}

Ring reversed(Ring path) {
  std::ranges::reverse(path);
  return path;
}

void add_runs(std::span<const Point> line, CapStyle start, CapStyle end, const Stroke& stroke,
              const Offset& offset, std::vector<Curves>& regions) {
  constexpr std::size_t runs = 4;
  Ring curve = line_offset_curve(line, start, end, stroke, offset);
  if (line.size() <= 4 * runs || !is_crowded({&curve, 1}, offset.distance)) {
    regions.emplace_back().push_back(std::move(curve));
    return;
  }
  curve = {};
  std::size_t first = 0;
  for (std::size_t run = 1; run < runs; ++run) {
    // Two runs share a disc, or else an edge.
    const std::size_t cut = line.size() * run / runs;
    const bool round = stroke.is_round_at(line[cut], offset);
    const CapStyle cap = round ? CapStyle::round : CapStyle::flat;
    add_runs(line.subspan(first, cut - first + (round ? 1 : 2)), std::exchange(start, cap), cap, stroke,
             offset, regions);
    first = cut;
  }
  add_runs(line.subspan(first), start, end, stroke, offset, regions);
}

void add_closed_runs(Ring ring, const Stroke& stroke, const Offset& offset, std::vector<Curves>& regions) {
  const CapStyle cap = stroke.round ? CapStyle::round : CapStyle::flat;
  if (!stroke.round) ring.push_back(ring[1]);
  add_runs(ring, cap, cap, stroke, offset, regions);
}

void add_line_regions(const Ring& given, const Offset& offset, std::vector<Curves>& regions) {
  const BufferStyle& style = offset.style;
  const bool both = style.side == BufferSide::both;
  Ring line = without_short_edges(given, offset);
  if (line.size() == 1) {
    if (style.cap != CapStyle::flat && (both || given.size() == 1))
      regions.emplace_back().push_back(point_offset_curve(line[0], offset));
    return;
  }
  if (style.side == BufferSide::left) std::ranges::reverse(line);
  Stroke stroke{both ? offset.distance : 0, both && style.join == JoinStyle::round};
  // Out and back along one edge is no ring, and has two ends.
  if (line.size() > 3 && line.back() == line[0]) {
    Curves curves{ring_offset_curve(line, offset, stroke.round), reversed(line)};
    if (both) curves[1] = ring_offset_curve(curves[1], offset, stroke.round);
    if (is_crowded(curves, offset.distance)) return add_closed_runs(std::move(line), stroke, offset, regions);
    regions.push_back(std::move(curves));
    return;
  }
  const CapStyle cap = both ? style.cap : CapStyle::flat;
  const Point ends[] = {line[0], line.back()};
  if (cap != CapStyle::round) stroke.open_ends = ends;
  add_runs(line, cap, cap, stroke, offset, regions);
}

// Whether the pieces on its inside cover all that a ring encloses. Bevels leave parts of a disc uncovered.
bool is_swallowed(const Ring& ring, const Offset& offset) {
  Box box;
  for (const Point p : ring) box.add(p);
  return offset.style.join != JoinStyle::bevel &&
         std::min(box.max.x - box.min.x, box.max.y - box.min.y) <= 2 * offset.distance;
}

// Rings have on their right the side that is to be covered. Returns nothing if their curves are crowded, or
// if an edge is too short to tell its right from its left.
std::optional<Curves> plain_offset_curves(const Curves& rings, const Offset& offset) {
  Curves curves;
  for (const Ring& ring : rings) {
    if (std::ranges::adjacent_find(ring, [&](Point a, Point b) { return is_short(a, b, offset); }) !=
        ring.end())
      return {};
    const bool is_growing_shell = !offset.shrinks && curves.empty();
    curves.push_back(
        ring_offset_curve(ring, offset, offset.style.join == JoinStyle::round, is_growing_shell));
  }
  if (is_crowded(curves, offset.distance)) return {};
  return curves;
}

// The pieces beside the rings, without the polygon. If the joins are round, the rings get their dents filled.
// The polygon is then needed in that form, since the pieces stand on the bridges.
void add_ring_runs(Curves& rings, const Offset& offset, std::vector<Curves>& regions) {
  // The left is only an overlap. More would be wasted, and a mitre there could reach out through the far
  // side.
  const Stroke stroke{std::min(offset.distance, 4 * offset.resolution), false};
  for (Ring& given : rings) {
    if (offset.style.join == JoinStyle::round) given = bridged_ring(given, offset);
    if (Ring ring = without_short_edges(given, offset); ring.size() > 1) {
      add_closed_runs(std::move(ring), stroke, offset, regions);
    } else {
      Offset dot = offset;
      dot.style.cap = CapStyle::round;
      regions.emplace_back().push_back(point_offset_curve(ring[0], dot));
    }
  }
}

}  // namespace

BufferSource::BufferSource(const Layer& layer, FeatureIndex feature, const Control& control) {
  std::size_t rings = 0;
  for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
    const Path path = layer.path(feature, i);
    for (const Point p : path.points) magnitude = std::max({magnitude, std::abs(p.x), std::abs(p.y)});
    if (path.kind >= PathKind::shell) {
      ++rings;
    } else {
      lines.emplace_back(path.points.begin(), path.points.end());
    }
  }
  if (rings == 0) return;
  polygons = layer.polygons(feature);
  if (Ring& ring = polygons[0].shell; rings == 1) {
    if (ring.back() != ring[0]) ring.push_back(ring[0]);
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    if (const int direction = simple_ring_direction(ring)) {
      if (direction < 0) std::ranges::reverse(ring);
      start_at_smallest(ring);
      return;
    }
  }
  Layer shapes;
  shapes.add_feature(std::exchange(polygons, {}));
  const Overlay overlay({&shapes, 1}, {.control = control});
  repaired = !overlay.remarks().empty() && overlay.remarks()[0].kind == Remark::Kind::repaired;
  const Rows rows = overlay.dissolve(0, {control.threads});
  if (rows.size() == 0) return;
  shapes.clear();
  rows.trace(0, shapes);
  polygons = shapes.polygons(0);
}

void add_grown_regions(const BufferSource& source, const Offset& offset, std::vector<Curves>& regions) {
  for (const Ring& line : source.lines) add_line_regions(line, offset, regions);
  for (const Polygon& polygon : source.polygons) {
    Curves rings{polygon.shell};
    for (const Ring& hole : polygon.holes)
      if (!is_swallowed(hole, offset)) rings.push_back(hole);
    std::optional<Curves> curves = plain_offset_curves(rings, offset);
    if (!curves) add_ring_runs(rings, offset, regions);
    regions.push_back(std::move(curves ? *curves : rings));
  }
}

MultiPolygon shrunk(const MultiPolygon& polygons, const Offset& offset, const Control& control) {
  // Reversed, the rings wind once less than the outside does. The curves that grow the outside then wind
  // -1 times around what is left, and more often elsewhere.
  Curves rings;
  for (const Polygon& polygon : polygons) {
    if (is_swallowed(polygon.shell, offset)) continue;
    rings.push_back(reversed(polygon.shell));
    for (const Ring& hole : polygon.holes) rings.push_back(reversed(hole));
  }
  std::optional<Curves> curves = plain_offset_curves(rings, offset);
  if (!curves) {
    std::vector<Curves> runs;
    add_ring_runs(rings, offset, runs);
    curves = curves_of(unite(std::move(runs), offset.distance, control));
    for (Ring& ring : rings) curves->push_back(std::move(ring));
  }
  for (Ring& curve : *curves) std::ranges::reverse(curve);
  return positive_region(std::move(*curves), control);
}

}  // namespace overlace::detail
