// This uses the noder's tiles and its scan of boxes. It needs no graph of merged vertices and edges, because
// it gives up as soon as two of them come close.
#include "overlay/ring_crossings.hpp"

#include <numeric>

#include "noding/contacts.hpp"
#include "noding/noder.hpp"
#include "noding/sides.hpp"

namespace overlace::detail {
namespace {

// The noder needs the clearance around a crossing's pixel, whose centre may be half a pixel off the edges.
constexpr std::int64_t free_pixels = clearance + 2;
static_assert(free_pixels <= tile_margin);

// Tiles are smaller than the noder's, since they cost less to load and the scan is most of the work.
constexpr std::size_t ring_tile_load = 1000;
constexpr std::int64_t scan_steps_per_edge = 64;

class RingTileScanner {
 public:
  RingTileScanner(const Soup& soup, u32 second_start, const RingOrder& order, const Grid& grid,
                  Array<RingCrossing>& found)
      : points_(soup.points), second_start_(second_start), order_(order), grid_(grid), found_(found) {}

  // Adds the crossings in the tile's core. Returns false if it gives up.
  bool scan(const Tile& tile) {
    // The joints of small boxes are numbered in 15 bits.
    const std::size_t most_pixels = tile.vertices + 2 * tile.runs.size();
    if (most_pixels > 0x8000) return false;
    pixels_.resize(most_pixels);
    edges_.resize(tile.vertices);
    boxes_.resize(tile.vertices);
    core_ = tile.core;
    if (!load(tile)) return false;
    scan_.index(boxes_);
    std::int64_t budget = scan_steps_per_edge * static_cast<std::int64_t>(boxes_.size() + 1);
    return scan_.for_pairs(budget, [&](u32 first, u32 second) {
      if (!test_pair(edges_[first], edges_[second])) budget = 0;
    });
  }

 private:
  struct Edge {
    u32 offset;
    u32 start;  // in pixels_, which also holds the vertex before the edge and the one after it
  };

  GridSegment segment(u32 start) const { return {pixels_[start], pixels_[start + 1]}; }

  bool load(const Tile& tile) {
    const PixelBox seen = tile.core.grown(tile_margin);
    const BoxShrinker shrink(frame_of(tile));
    u32 pixels = 0, edges = 0;
    for (const Run* run = tile.runs.begin(); run != tile.runs.end();) {
      const u32 first = run->first, start = pixels + 1;
      u32 last = first;
      bool inside = true;
      for (; run != tile.runs.end() && run->first == last; ++run) {
        last += run->size - 1;
        inside &= seen.contains(run->box.min) & seen.contains(run->box.max);
      }
      const u32 end = start + (last - first), last_vertex = order_.after(last - 1);
      Pixel* const loaded = pixels_.data();
      loaded[start - 1] = grid_.pixel(points_[order_.before(first)]);
      for (u32 at = start; at <= end; ++at) loaded[at] = grid_.pixel(points_[first + (at - start)]);
      loaded[end + 1] = grid_.pixel(points_[order_.after(last_vertex)]);
      pixels = end + 2;

      for (u32 at = start; at < end; ++at) {
        if (!inside && !seen.meets_box_of(segment(at))) continue;
        if (folds_back(at)) return false;
        SmallBox& box = boxes_[edges];
        shrink(loaded[at], loaded[at + 1], free_pixels / 2, box);
        box.joint = static_cast<std::int16_t>(at);
        box.other_joint = static_cast<std::int16_t>(at + 1 == end && last_vertex == first ? start : at + 1);
        edges_[edges++] = {first + (at - start), at};
      }
    }
    boxes_.resize(edges);
    return true;
  }

  // The scan skips edges that follow each other, so each edge is tested against the one before it here.
  bool folds_back(u32 start) const {
    return may_fold_back(pixels_[start - 1], pixels_[start], pixels_[start + 1], free_pixels) &&
           (within(segment(start - 1), pixels_[start + 1], free_pixels) ||
            within(segment(start), pixels_[start - 1], free_pixels));
  }

  // False if the edges meet or come close, other than in a plain crossing of the two operands.
  bool test_pair(Edge p, Edge q) {
    if (q.offset < p.offset) std::swap(p, q);
    const GridSegment a = segment(p.start), b = segment(q.start);
    const Sides of_a(b, a, free_pixels);
    if (of_a.one_side()) return true;
    const Sides of_b(a, b, free_pixels);
    if (of_b.one_side()) return true;
    if (!(of_a.from_unsure() | of_a.to_unsure() | of_b.from_unsure() | of_b.to_unsure()))
      return add_crossing(p, q, of_a.to > 0);

    if (order_.after(p.offset) == q.offset || order_.after(q.offset) == p.offset) return true;
    if (within(a, b.from, free_pixels) || within(a, b.to, free_pixels) || within(b, a.from, free_pixels) ||
        within(b, a.to, free_pixels))
      return false;
    return !properly_cross(a, b) || add_crossing(p, q, side(b, a.to) > 0);
  }

  bool add_crossing(Edge p, Edge q, bool leftwards) {
    if (p.offset >= second_start_ || q.offset < second_start_) return false;
    const Pixel pixel = crossing_pixel(segment(p.start), segment(q.start));
    if (!core_.contains(pixel)) return true;
    // A third edge is of the same operand as one of these two, and does not cross that one. So it can only
    // be close here if a vertex is close too, or if the two form a sharp corner.
    const auto neighbour_is_close = [&](Edge edge) {
      return within(segment(edge.start - 1), pixel, free_pixels) ||
             within(segment(edge.start + 1), pixel, free_pixels);
    };
    if (neighbour_is_close(p) || neighbour_is_close(q)) return false;
    const auto given = [&](Edge edge) { return Segment{points_[edge.offset], points_[edge.offset + 1]}; };
    found_.push_back({rounded_crossing(given(p), given(q), grid_), {p.offset, q.offset}, leftwards});
    return true;
  }

  const Array<Point>& points_;
  u32 second_start_;
  const RingOrder& order_;
  const Grid grid_;
  Array<RingCrossing>& found_;
  PixelBox core_{};
  Array<Pixel> pixels_;
  Array<Edge> edges_;
  Array<SmallBox> boxes_;  // by edge
  BoxScan scan_;
};

}  // namespace

RingOrder::RingOrder(const Paths& rings) : other_end_(rings.starts.back()) {
  std::iota(other_end_.begin(), other_end_.end(), 0);
  for (std::size_t ring = 0; ring < rings.size(); ++ring)
    std::swap(other_end_[rings.starts[ring]], other_end_[rings.starts[ring + 1] - 1]);
}

std::optional<Array<RingCrossing>> find_ring_crossings(const Soup& soup, u32 second_start,
                                                       const RingOrder& order, const Grid& grid,
                                                       Workers& workers) {
  const std::vector<Tile> tiles = make_tiles(soup, grid, ring_tile_load, workers);
  const std::size_t grain = tiles_per_block(soup, tiles.size());
  Array<RingCrossing> all;
  std::vector<Array<RingCrossing>> later(block_count(tiles.size(), grain) - 1);
  CrossingLimit limit(NodingOptions().max_crossings);
  std::atomic<bool> clear = true;
  workers.for_blocks(tiles.size(), grain, [&](std::size_t begin, std::size_t end) {
    Array<RingCrossing>& found = begin == 0 ? all : later[begin / grain - 1];
    RingTileScanner scanner(soup, second_start, order, grid, found);
    for (std::size_t i = begin; i < end && clear; ++i)
      if (!scanner.scan(tiles[i])) clear = false;
    limit.count(found.size());
  });
  if (!clear) return {};
  all.reserve(limit.counted());
  for (Array<RingCrossing>& found : later) all.append(std::exchange(found, {}));
  return all;
}

}  // namespace overlace::detail
