#include "overlace/boolean.hpp"

#include "dcel/rings.hpp"
#include "kernel/finite.hpp"
#include "labelling/labels.hpp"
#include "noding/noder.hpp"
#include "overlace/overlay.hpp"
#include "overlay/clear_rings.hpp"

namespace overlace {
namespace detail {

Soup gather_operands(const MultiPolygon& a, const MultiPolygon& b) {
  Soup soup;
  const auto for_rings = [&](const auto& visit) {
    for (FeatureIndex feature = 0; feature < 2; ++feature) {
      for (const Polygon& polygon : feature ? b : a) {
        if (polygon.shell.empty()) continue;
        visit(polygon.shell, feature, PathKind::shell);
        for (const Ring& hole : polygon.holes)
          if (!hole.empty()) visit(hole, feature, PathKind::hole);
      }
    }
  };
  std::size_t total = 0;
  for_rings([&](const Ring& ring, FeatureIndex, PathKind) { total += ring.size() + 1; });
  check_id_range(total, "vertices");
  soup.points.reserve(total + total / 2);
  u32 shell = 0;
  for_rings([&](const Ring& ring, FeatureIndex feature, PathKind kind) {
    check_finite(ring);
    if (kind == PathKind::shell) shell = static_cast<u32>(soup.paths.size());
    soup.paths.info.push_back({feature, feature, shell, 0, kind});
    soup.paths.starts.push_back(static_cast<u32>(soup.points.size()));
    soup.points.append(ring);
    if (ring.back() != ring[0]) soup.points.push_back(ring[0]);
  });
  soup.paths.starts.push_back(static_cast<u32>(soup.points.size()));
  return soup;
}

MultiPolygon combine_in_subdivision(Soup operands, const Grid& grid, BooleanOperation operation,
                                    Workers& workers) {
  const Dcel dcel = build_dcel(node(std::move(operands), grid, {}, workers), workers);
  const LayerSize size{2, 2};
  const Cover cover = std::move(label_faces(dcel, {&size, 1}, workers)[0]);
  const auto selected = [&](HalfEdgeId edge) {
    const SetId set = cover.of_face[dcel.faces[edge]];
    return static_cast<unsigned>(operation) >> (FeatureSets::is_branch(set) ? 3 : number(set) + 1) & 1;
  };
  Array<HalfEdgeId> border;
  for (u32 i = 0; i < dcel.half_edges.size(); ++i)
    if (const HalfEdgeId edge{i}; selected(edge) && !selected(dcel.twin(edge))) border.push_back(edge);
  return trace_polygons(dcel, border, workers);
}

namespace {

MultiPolygon combine(const MultiPolygon& a, const MultiPolygon& b, BooleanOperation operation) {
  Workers workers;
  Soup operands = gather_operands(a, b);
  const Grid grid = grid_for(operands, 0, workers);
  if (auto result = combine_clear_rings(operands, grid, operation, workers)) return std::move(*result);
  return combine_in_subdivision(std::move(operands), grid, operation, workers);
}

}  // namespace
}  // namespace detail

MultiPolygon intersection(const MultiPolygon& a, const MultiPolygon& b) {
  return detail::combine(a, b, detail::BooleanOperation::intersection);
}
MultiPolygon union_(const MultiPolygon& a, const MultiPolygon& b) {
  return detail::combine(a, b, detail::BooleanOperation::union_);
}
MultiPolygon difference(const MultiPolygon& a, const MultiPolygon& b) {
  return detail::combine(a, b, detail::BooleanOperation::difference);
}
MultiPolygon symmetric_difference(const MultiPolygon& a, const MultiPolygon& b) {
  return detail::combine(a, b, detail::BooleanOperation::symmetric_difference);
}

std::vector<Meeting> segment_intersections(std::span<const Segment> segments) {
  // Ends count as points too, so that a segment without length still meets others.
  Layer layer;
  for (const Segment& segment : segments) {
    const Point ends[] = {segment.from, segment.to};
    layer.add_feature();
    layer.add_path({PathKind::line, ends});
    layer.add_path({PathKind::point, {ends, 1}});
  }
  const Rows rows = Overlay({&layer, 1}).crossings();
  std::vector<Meeting> meetings;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::span<const FeatureIndex> features = rows.features(row, 0);
    layer.clear();
    rows.trace(row, layer);
    meetings.push_back({layer.points()[0], {features.begin(), features.end()}});
  }
  std::sort(meetings.begin(), meetings.end(),
            [](const Meeting& a, const Meeting& b) { return a.point < b.point; });
  return meetings;
}

}  // namespace overlace
