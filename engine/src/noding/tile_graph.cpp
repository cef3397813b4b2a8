#include "noding/tile_graph.hpp"

#include <tuple>

namespace overlace::detail {
namespace {

unsigned outcode(const PixelBox& box, Pixel p) {
  return unsigned(p.x < box.min.x) | unsigned(p.x > box.max.x) << 1 | unsigned(p.y < box.min.y) << 2 |
         unsigned(p.y > box.max.y) << 3;
}

// Any order will do for choosing a representative, as long as the order of the input plays no part in it.
auto representative_rank(const Array<Point>& points, u32 offset) {
  return std::tuple(std::bit_cast<std::uint64_t>(points[offset].x),
                    std::bit_cast<std::uint64_t>(points[offset].y), offset);
}

}  // namespace

// Fills the graph. For speed its arrays are first made large enough for anything, and finish() trims them.
class TileGraph::Loader {
 public:
  Loader(TileGraph& graph, const Array<Point>& points, std::size_t most) : graph_(graph), points_(points) {
    graph.vertex_ids_.reset(most < 4096 ? 4 * most : most);
    const auto renew = [&](auto&... arrays) { ((arrays.clear(), arrays.resize(most)), ...); };
    renew(graph.pixels, graph.representatives, graph.links, graph.edges, graph.uses, graph.occurrences);
  }

  u32 add_vertex(u32 offset, Pixel pixel) {
    u32& slot =
        graph_.vertex_ids_.find(hash(pixel), [&](u32 vertex) { return graph_.pixels[vertex] == pixel; });
    u32 vertex = slot;
    if (vertex == no<>) {
      slot = vertex = vertices_++;
      graph_.pixels[vertex] = pixel;
      graph_.representatives[vertex] = offset;
      graph_.links[vertex] = {0, {}, no<>};
    } else if (representative_rank(points_, offset) <
               representative_rank(points_, graph_.representatives[vertex])) {
      graph_.representatives[vertex] = offset;
    }
    graph_.occurrences[occurrences_++] = {offset, vertex};
    return vertex;
  }

  void add_edge(u32 from, u32 to, SubSegment sub_segment) {
    if (from == to) return;
    const u32 low = std::min(from, to), high = std::max(from, to);
    // Most edges are the one by which a path first reached their later vertex, and need no hashing.
    u32 edge = graph_.links[high].arrival;
    if (edge == no<>) {
      edge = graph_.links[high].arrival = new_edge(low, high);
    } else if (graph_.edges[edge].from != low) {
      edge = hashed_edge(low, high);
    }
    graph_.uses[uses_] = {sub_segment, graph_.edges[edge].first_use};
    graph_.edges[edge].first_use = uses_++;
  }

  void finish() {
    graph_.edges.resize(edges_);
    graph_.uses.resize(uses_);
    graph_.occurrences.resize(occurrences_);
    graph_.pixels.resize(vertices_);
    graph_.representatives.resize(vertices_);
    graph_.links.resize(vertices_);
    for (u32 vertex = 0; vertex < vertices_; ++vertex)
      if (graph_.links[vertex].degree == 0) graph_.edges.push_back({vertex, vertex, no<>});
  }

 private:
  u32 new_edge(u32 low, u32 high) {
    Links &from = graph_.links[low], &to = graph_.links[high];
    from.edges[from.degree++ & 1] = to.edges[to.degree++ & 1] = edges_;
    graph_.edges[edges_] = {low, high, no<>};
    return edges_++;
  }

  u32 hashed_edge(u32 low, u32 high) {
    const auto hash_of = [](u32 a, u32 b) { return (std::uint64_t{a} << 32 | b) * 0x9e3779b97f4a7c15; };
    if (hashed_.empty()) edge_ids_.reset(graph_.links.size() / 8);
    edge_ids_.make_room(hashed_.size(), [&](u32 i) {
      return hash_of(graph_.edges[hashed_[i]].from, graph_.edges[hashed_[i]].to);
    });
    u32& slot = edge_ids_.find(hash_of(low, high), [&](u32 i) {
      return graph_.edges[hashed_[i]].from == low && graph_.edges[hashed_[i]].to == high;
    });
    if (slot == no<>) {
      slot = static_cast<u32>(hashed_.size());
      hashed_.push_back(new_edge(low, high));
    }
    return hashed_[slot];
  }

  TileGraph& graph_;
  const Array<Point>& points_;
  Array<u32> hashed_;
  IdTable edge_ids_;
  std::size_t occurrences_ = 0;
  u32 vertices_ = 0, edges_ = 0, uses_ = 0;
};

void TileGraph::load(const Tile& tile, const Soup& soup, const Grid& grid, const VertexSnaps& snaps) {
  std::size_t most = tile.vertices;
  if (!snaps.empty())
    for (const Run& run : tile.runs) most += snaps.of(run.first, run.size - 1).size();
  const Array<Point>& points = soup.points;
  Loader loader(*this, points, most);

  const PixelBox seen = tile.core.grown(tile_margin);
  frame = frame_of(tile);
  for (const Run& run : tile.runs) {
    const bool inside = seen.contains(run.box.min) && seen.contains(run.box.max);
    std::span<const VertexSnap> ahead = snaps.of(run.first, run.size - 1);
    const u32 last = run.first + run.size - 1;
    u32 previous = no<>;
    unsigned previous_code = 15, code = inside ? 0 : outcode(seen, grid.pixel(points[run.first]));
    for (u32 offset = run.first; offset <= last; ++offset) {
      const unsigned next_code = inside          ? 0
                                 : offset < last ? outcode(seen, grid.pixel(points[offset + 1]))
                                                 : 15;
      const bool arrives = previous != no<> && !(previous_code & code);
      if (!arrives && (code & next_code)) {
        previous = no<>;
      } else {
        // The snaps on the way to this offset come first, each as a vertex of its own.
        while (!ahead.empty() && ahead[0].segment + arrives < offset) ahead = ahead.subspan(1);
        for (SubSegment sub_segment{offset - 1, 0};; ++sub_segment.index, ahead = ahead.subspan(1)) {
          const bool snap = !ahead.empty() && ahead[0].segment < offset;
          const u32 end = snap ? ahead[0].through : offset;
          const u32 vertex = loader.add_vertex(end, grid.pixel(points[end]));
          if (arrives) loader.add_edge(previous, vertex, sub_segment);
          previous = vertex;
          if (!snap) break;
        }
      }
      previous_code = std::exchange(code, next_code);
    }
  }
  loader.finish();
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
