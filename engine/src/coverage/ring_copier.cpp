#include "coverage/ring_copier.hpp"

#include <optional>

#include "coverage/outline.hpp"
#include "kernel/packed_tree.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/ordinates.hpp"

namespace overlace::detail {
namespace {

class NearestOrdinates {
 public:
  NearestOrdinates(const Layer& layer, FeatureIndex feature, const Grid& grid)
      : grid_(grid),
        edges_(edges_of(layer, feature)),
        tree_(
            edges_.size(), [&](std::size_t i) { return box_around(edges_[i].segment); }, alone_) {}

  Ordinates at(Point point) const {
    const LocalScale plane;
    point = grid_.scaled(point);
    std::pair<double, u32> best{std::numeric_limits<double>::infinity(), 0};
    tree_.search([&](const Box& box) { return plane.distance(box, point); }, best.first,
                 [&](u32 edge) {
                   best = std::min(best, {plane.distance(edges_[edge].segment, point), edge});
                 });
    const auto& [segment, from, to] = edges_[best.second];
    const double share = plane.share_along(segment, point);
    if (share <= 0 || share >= 1) return share <= 0 ? from : to;
    return {std::lerp(from[0], to[0], share), std::lerp(from[1], to[1], share)};
  }

 private:
  struct Edge {
    Segment segment;
    Ordinates from, to;
  };

  std::vector<Edge> edges_of(const Layer& layer, FeatureIndex feature) const {
    std::vector<Edge> edges;
    for (std::size_t p = 0; p < layer.path_count(feature); ++p) {
      const Path ring = layer.path(feature, p);
      const auto values = [&](std::size_t i) {
        return Ordinates{ring.z.empty() ? 0 : ring.z[i], ring.m.empty() ? 0 : ring.m[i]};
      };
      for (std::size_t i = 0; ring.kind >= PathKind::shell && i < ring.points.size(); ++i) {
        const std::size_t next = (i + 1) % ring.points.size();
        edges.push_back(
            {{grid_.scaled(ring.points[i]), grid_.scaled(ring.points[next])}, values(i), values(next)});
      }
    }
    return edges;
  }

  const Grid& grid_;
  Workers alone_{Control{.threads = 1}};
  std::vector<Edge> edges_;
  PackedTree tree_;
};

}  // namespace

void add_rings(const MultiPolygon& polygons, const Layer& source, FeatureIndex feature, const Grid& grid,
               Layer& out) {
  std::optional<NearestOrdinates> nearest;
  if (source.has_z() || source.has_m()) nearest.emplace(source, feature, grid);
  const auto add = [&](PathKind kind, const Ring& ring) {
    std::vector<double> z, m;
    for (std::size_t i = 0; nearest && i < ring.size(); ++i) {
      const Ordinates values = nearest->at(ring[i]);
      if (source.has_z()) z.push_back(values[0]);
      if (source.has_m()) m.push_back(values[1]);
    }
    out.add_path({kind, ring, z, m});
  };
  for (const Polygon& polygon : polygons) {
    add(PathKind::shell, polygon.shell);
    for (const Ring& hole : polygon.holes) add(PathKind::hole, hole);
  }
}

}  // namespace overlace::detail
