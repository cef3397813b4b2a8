// A ring is cut by one side of the box after another (Sutherland and Hodgman, "Reentrant Polygon
// Clipping", 1974). That keeps its winding number at every point inside, so it suits invalid rings too.
// What it leaves along the sides runs out and back on one exact line, and a dissolve removes it.
#include "overlace/internal/box_cut.hpp"

#include <algorithm>

#include "geometry/path_buffer.hpp"
#include "overlace/overlay.hpp"

namespace overlace {
namespace {

using CutPath = std::vector<detail::PathVertex>;

struct BoxSide {
  double Point::*axis;
  double at, inward;

  bool keeps(const detail::PathVertex& vertex) const { return (vertex.point.*axis - at) * inward >= 0; }

  detail::PathVertex crossing(detail::PathVertex a, detail::PathVertex b) const {
    if (b.point < a.point) std::swap(a, b);
    const double share = (at - a.point.*axis) / (b.point.*axis - a.point.*axis);
    detail::PathVertex found{{std::lerp(a.point.x, b.point.x, share), std::lerp(a.point.y, b.point.y, share)},
                             std::lerp(a.z, b.z, share),
                             std::lerp(a.m, b.m, share)};
    found.point.*axis = at;
    return found;
  }

  // A ring stays one path, and a line parts wherever it leaves.
  void cut(const CutPath& path, bool is_ring, std::vector<CutPath>& pieces) const {
    pieces.emplace_back();
    for (std::size_t i = 0; i < path.size(); ++i) {
      const detail::PathVertex &here = path[i], &next = path[(i + 1) % path.size()];
      if (keeps(here)) pieces.back().push_back(here);
      if (keeps(here) == keeps(next) || (!is_ring && i + 1 == path.size())) continue;
      if ((keeps(here) ? here : next).point.*axis != at) pieces.back().push_back(crossing(here, next));
      if (!is_ring && keeps(here)) pieces.emplace_back();
    }
  }
};

std::vector<CutPath> cut_path(const Path& path, const Box& box) {
  std::vector<CutPath> pieces(1);
  for (std::size_t i = 0; i < path.points.size(); ++i) pieces[0].push_back(detail::vertex_of(path, i));
  for (const BoxSide& side : {BoxSide{&Point::x, box.min.x, 1}, BoxSide{&Point::x, box.max.x, -1},
                              BoxSide{&Point::y, box.min.y, 1}, BoxSide{&Point::y, box.max.y, -1}}) {
    std::vector<CutPath> kept;
    for (const CutPath& piece : pieces) side.cut(piece, path.kind >= PathKind::shell, kept);
    pieces = std::move(kept);
  }
  const std::size_t fewest = path.kind == PathKind::point ? 1 : path.kind == PathKind::line ? 2 : 3;
  std::erase_if(pieces, [&](const CutPath& piece) { return piece.size() < fewest; });
  return pieces;
}

}  // namespace

void cut_to_boxes(const Layer& layer, FeatureIndex feature, std::span<const Box> boxes, Layer& out) {
  const Box bounds = layer.bounds(feature);
  const auto holds = [&](const Box& box) { return box.contains(bounds.min) && box.contains(bounds.max); };
  if (std::ranges::any_of(boxes, holds)) {
    out.add_feature(layer, feature);
    return;
  }
  out.add_feature();
  Layer rings;
  rings.add_feature();
  for (const Box& box : boxes) {
    bool has_shell = false;
    for (std::size_t i = 0; box.meets(bounds) && i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      if (path.kind == PathKind::hole && !has_shell) continue;
      const std::vector<CutPath> pieces = cut_path(path, box);
      if (path.kind == PathKind::shell) has_shell = !pieces.empty();
      for (const CutPath& piece : pieces)
        detail::add_vertices(path.kind, piece, layer, path.kind >= PathKind::shell ? rings : out);
    }
  }
  add_dissolved(rings, out);
}

void add_dissolved(const Layer& rings, Layer& out) {
  if (rings.points().empty()) return;
  const Control alone{.threads = 1};
  const Rows rows = Overlay({&rings, 1}, {.control = alone}).dissolve(0, alone);
  if (rows.size() == 0) return;
  Layer traced;
  rows.trace(0, traced);
  for (std::size_t i = 0; i < traced.path_count(0); ++i) out.add_path(traced.path(0, i));
}

void merge_boxes(std::vector<Box>& boxes) {
  std::vector<Box> apart;
  for (Box box : boxes) {
    const auto absorb = [&](const Box& other) {
      if (!box.meets(other)) return false;
      box.add(other);
      return true;
    };
    while (std::erase_if(apart, absorb) > 0) {
    }
    apart.push_back(box);
  }
  boxes = std::move(apart);
}

}  // namespace overlace
