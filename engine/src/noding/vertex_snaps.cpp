// An earlier overlay has cut a segment at pixels that it meets. If its pieces and the segment itself are
// noded together, both must take one route, or a sliver opens between them. So a segment first goes through
// the vertices whose pixels it meets, and each piece between those is then routed as if it were a segment of
// its own. Only a piece that meets no vertex goes through all that attract it, in their order along it.
#include "noding/vertex_snaps.hpp"

#include <vector>

namespace overlace::detail {
namespace {

struct NearVertex {
  Pixel pixel;
  u32 offset;
};

void append_route(u32 segment, const GridSegment& s, std::span<const NearVertex> candidates,
                  Array<VertexSnap>& route) {
  std::vector<NearVertex> near;
  for (const NearVertex& vertex : candidates)
    if (attracts(vertex.pixel, s)) near.push_back(vertex);
  // Both tests change sign with the segment's direction, so a shared border snaps the same way twice.
  std::ranges::sort(near, [&](const NearVertex& a, const NearVertex& b) {
    const Int128 ahead = dot(s.from, s.to, a.pixel, b.pixel);
    return ahead != 0 ? ahead > 0 : cross(s.from, s.to, a.pixel, b.pixel) > 0;
  });
  const auto is_met = [&](const NearVertex& vertex) { return meets_pixel(s, vertex.pixel); };
  if (std::ranges::none_of(near, is_met) || std::ranges::all_of(near, is_met)) {
    for (const NearVertex& vertex : near) route.push_back({segment, vertex.offset});
    return;
  }
  // What lies further along the segment than this beyond a piece's end cannot attract the piece.
  const Int128 beyond = Int128(snap_distance) * taxi_distance(s.from, s.to);
  Pixel from = s.from;
  for (auto stop = near.begin(), first = stop, last = stop;; from = (stop++)->pixel) {
    stop = std::find_if(stop, near.end(), is_met);
    const Pixel to = stop == near.end() ? s.to : stop->pixel;
    while (first != near.end() && dot(s.from, s.to, first->pixel, from) > beyond) ++first;
    while (last != near.end() && dot(s.from, s.to, to, last->pixel) <= beyond) ++last;
    std::vector<NearVertex> missed;
    std::remove_copy_if(first, last, std::back_inserter(missed), is_met);
    append_route(segment, {from, to}, missed, route);
    if (stop == near.end()) return;
    route.push_back({segment, stop->offset});
  }
}

}  // namespace

VertexSnaps::VertexSnaps(Array<VertexSnap> near, const Soup& soup, const Grid& grid, Workers& workers) {
  const auto pixel = [&](u32 offset) { return grid.pixel(soup.points[offset]); };
  workers.sort(near, [](VertexSnap a, VertexSnap b) { return a.segment < b.segment; });
  snaps_.reserve(near.size());
  std::vector<NearVertex> vertices;
  for (const VertexSnap* snap = near.begin(); snap != near.end();) {
    const u32 segment = snap->segment;
    vertices.clear();
    for (; snap != near.end() && snap->segment == segment; ++snap)
      vertices.push_back({pixel(snap->through), snap->through});
    if (vertices.size() == 1)
      snaps_.push_back(snap[-1]);
    else
      append_route(segment, {pixel(segment), pixel(segment + 1)}, vertices, snaps_);
  }
  check_id_range(soup.points.size() + snaps_.size(), "vertices and crossings");
  starts_.assign(soup.points.size() / 64 + 1, 0);
  for (const VertexSnap snap : snaps_) ++starts_[snap.segment / 64];
  counts_to_starts(starts_);
}

std::span<const VertexSnap> VertexSnaps::find(u32 first_segment, u32 count) const {
  const VertexSnap *begin = snaps_.data() + starts_[first_segment / 64],
                   *end = snaps_.data() + starts_[(first_segment + count) / 64 + 1];
  begin = std::partition_point(begin, end, [&](VertexSnap snap) { return snap.segment < first_segment; });
  return {begin, std::partition_point(begin, end,
                                      [&](VertexSnap snap) { return snap.segment < first_segment + count; })};
}

}  // namespace overlace::detail
