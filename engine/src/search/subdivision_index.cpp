#include "search/checks.hpp"
#include "search/segment_relations.hpp"

namespace overlace {
namespace {

template <class Id>
std::vector<Id> ascending_once(std::vector<Id> ids) {
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

}  // namespace

struct SubdivisionIndex::Data {
  struct Origin {
    HalfEdgeId edge;
    FaceId below;
  };

  Overlay overlay;
  SegmentIndex segments;
  std::vector<Origin> origins;  // by segment
};

SubdivisionIndex::SubdivisionIndex(const Overlay& overlay) {
  std::vector<Segment> segments;
  std::vector<Data::Origin> origins;
  for (std::uint32_t i = 0; i < overlay.half_edge_count(); ++i) {
    const HalfEdgeId edge{i}, twin = overlay.twin(edge);
    if (twin < edge) continue;
    const FaceId left = overlay.face(edge), right = overlay.face(twin);
    const std::vector<Point> points = overlay.points(edge);
    for (std::size_t j = 1; j < points.size(); ++j) {
      segments.push_back({points[j - 1], points[j]});
      origins.push_back({edge, points[j - 1].x < points[j].x ? right : left});
    }
  }
  origins.shrink_to_fit();
  data_ = std::make_shared<Data>(Data{overlay, SegmentIndex(segments), std::move(origins)});
}

FaceId SubdivisionIndex::locate(Point point) const {
  const std::optional<std::uint32_t> segment = data_->segments.above(point);
  return segment ? data_->origins[*segment].below : FaceId::outer;
}

std::vector<HalfEdgeId> SubdivisionIndex::edges(const Box& box) const {
  std::vector<std::uint32_t> segments;
  data_->segments.window(box, segments);
  std::vector<HalfEdgeId> edges(segments.size());
  for (std::size_t i = 0; i < segments.size(); ++i) edges[i] = data_->origins[segments[i]].edge;
  return ascending_once(std::move(edges));
}

std::vector<FaceId> SubdivisionIndex::faces(const Box& box) const {
  if (!detail::check_query(box)) return {};
  const Overlay& overlay = data_->overlay;
  std::vector<FaceId> faces;
  for (const HalfEdgeId edge : edges(box))
    faces.insert(faces.end(), {overlay.face(edge), overlay.face(overlay.twin(edge))});
  if (faces.empty()) return {locate(box.min)};
  return ascending_once(std::move(faces));
}

}  // namespace overlace
