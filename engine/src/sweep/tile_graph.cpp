#include "sweep/tile_graph.hpp"

#include <tuple>

namespace overlace::detail {
namespace {

unsigned outcode(const PixelBox& box, Pixel p) {
  return unsigned(p.x < box.min.x) | unsigned(p.x > box.max.x) << 1 | unsigned(p.y < box.min.y) << 2 |
         unsigned(p.y > box.max.y) << 3;
}

// Any order will do for choosing a leader, as long as the order of the input plays no part in it.
auto leader_rank(const Array<Point>& points, u32 offset) {
  return std::tuple(std::bit_cast<std::uint64_t>(points[offset].x),
                    std::bit_cast<std::uint64_t>(points[offset].y), offset);
}

}  // namespace

Bends::Bends(Array<Bend> bends, const Soup& soup, const Grid& grid, Workers& workers)
    : bends_(std::move(bends)) {
  const auto pixel = [&](u32 offset) { return grid.pixel(soup.points[offset]); };
  workers.sort(bends_, [&](Bend a, Bend b) {
    if (a.segment != b.segment) return a.segment < b.segment;
    // Both tests change sign with the segment's direction, so a shared border bends the same way twice.
    const Pixel from = pixel(a.segment), to = pixel(a.segment + 1), p = pixel(a.through),
                q = pixel(b.through);
    const Int128 ahead = dot(from, to, p, q);
    return ahead != 0 ? ahead > 0 : cross(from, to, p, q) > 0;
  });
  starts_.assign(soup.points.size() / 64 + 1, 0);
  for (const Bend bend : bends_) ++starts_[bend.segment / 64];
  counts_to_starts(starts_);
}

std::span<const Bend> Bends::find(u32 first_segment, u32 count) const {
  const Bend *begin = bends_.data() + starts_[first_segment / 64],
             *end = bends_.data() + starts_[(first_segment + count) / 64 + 1];
  begin = std::partition_point(begin, end, [&](Bend bend) { return bend.segment < first_segment; });
  return {begin,
          std::partition_point(begin, end, [&](Bend bend) { return bend.segment < first_segment + count; })};
}

inline u32 TileGraph::add_vertex(u32 offset, Pixel pixel, const Array<Point>& points) {
  u32& slot = vertex_ids_.find(hash(pixel), [&](u32 vertex) { return pixels[vertex] == pixel; });
  if (slot == no<>) {
    slot = static_cast<u32>(pixels.size());
    pixels.push_back(pixel);
    leaders.push_back(offset);
  } else if (leader_rank(points, offset) < leader_rank(points, leaders[slot])) {
    leaders[slot] = offset;
  }
  occurrences.push_back({offset, slot});
  return slot;
}

inline void TileGraph::add_edge(u32 from, u32 to, Leg leg) {
  if (from == to) return;
  const u32 low = std::min(from, to), high = std::max(from, to);
  u32& slot = edge_ids_.find((std::uint64_t{low} << 32 | high) * 0x9e3779b97f4a7c15,
                             [&](u32 edge) { return edges[edge].from == low && edges[edge].to == high; });
  if (slot == no<>) {
    slot = static_cast<u32>(edges.size());
    edges.push_back({low, high, no<>});
  }
  uses.push_back({leg, std::exchange(edges[slot].first_use, static_cast<u32>(uses.size()))});
}

void TileGraph::load(const Tile& tile, const Soup& soup, const Grid& grid, const Bends& bends) {
  std::size_t most = tile.vertices;
  if (!bends.empty())
    for (const Run& run : tile.runs) most += bends.of(run.first, run.size - 1).size();
  vertex_ids_.reset(2 * most);
  edge_ids_.reset(2 * most);
  const auto renew = [&](auto&... arrays) { ((arrays.clear(), arrays.reserve(most)), ...); };
  renew(pixels, leaders, edges, uses, occurrences);

  const PixelBox seen = tile.core.grown(tile_margin);
  frame = {seen.max, seen.min};
  const Array<Point>& points = soup.points;
  for (const Run& run : tile.runs) {
    frame.min = {std::min(frame.min.x, run.box.min.x), std::min(frame.min.y, run.box.min.y)};
    frame.max = {std::max(frame.max.x, run.box.max.x), std::max(frame.max.y, run.box.max.y)};
    const bool inside = seen.contains(run.box.min) && seen.contains(run.box.max);
    const bool bent = !bends.of(run.first, run.size - 1).empty();
    Pixel from = grid.pixel(points[run.first]);
    u32 vertex = seen.contains(from) ? add_vertex(run.first, from, points) : no<>;
    for (u32 offset = run.first; offset + 1 < run.first + run.size; ++offset) {
      const Pixel to = grid.pixel(points[offset + 1]);
      if (!inside && (outcode(seen, from) & outcode(seen, to))) {
        vertex = no<>;
      } else {
        if (vertex == no<>) vertex = add_vertex(offset, from, points);
        Leg leg{offset, 0};
        for (const Bend bend : bent ? bends.of(offset) : std::span<const Bend>()) {
          const u32 through = add_vertex(bend.through, grid.pixel(points[bend.through]), points);
          add_edge(std::exchange(vertex, through), through, leg);
          ++leg.index;
        }
        const u32 next = add_vertex(offset + 1, to, points);
        add_edge(std::exchange(vertex, next), next, leg);
      }
      from = to;
    }
  }
  frame.min = {std::max(frame.min.x, seen.min.x), std::max(frame.min.y, seen.min.y)};
  frame.max = {std::min(frame.max.x, seen.max.x), std::min(frame.max.y, seen.max.y)};

  degrees.assign(pixels.size(), 0);
  for (const Edge& edge : edges) {
    ++degrees[edge.from];
    ++degrees[edge.to];
  }
  for (u32 vertex = 0; vertex < degrees.size(); ++vertex)
    if (degrees[vertex] == 0) edges.push_back({vertex, vertex, no<>});
}

bool TileGraph::add_crossing(Pixel pixel) {
  vertex_ids_.make_room(pixels.size(), [&](u32 vertex) { return hash(pixels[vertex]); });
  u32& slot = vertex_ids_.find(hash(pixel), [&](u32 vertex) { return pixels[vertex] == pixel; });
  if (slot != no<>) return false;
  slot = static_cast<u32>(pixels.size());
  pixels.push_back(pixel);
  return true;
}

}  // namespace overlace::detail
