#include "noding/tiles.hpp"

#include <array>
#include <optional>

namespace overlace::detail {
namespace {

constexpr u32 run_segments = 16;
// How much one split, and all splits above a tile together, may multiply the work.
constexpr double most_growth_per_split = 1.3, most_growth = 4;

using Axis = std::int64_t Pixel::*;

struct PendingTile {
  Tile tile;
  double growth = 1;
  bool exploded = false;  // every run is one segment
};
using Halves = std::array<PendingTile, 2>;

class Tiler {
 public:
  Tiler(const Soup& soup, const Grid& grid) : soup_(soup), grid_(grid) {}

  Run run(u32 first, u32 size) const {
    Box box;
    for (u32 i = first; i < first + size; ++i) box.add(soup_.points[i]);
    return {{grid_.pixel(box.min), grid_.pixel(box.max)}, first, size};
  }

  std::optional<Halves> split(PendingTile& parent) const {
    for (;;) {
      for (const auto& [axis, at] : medians(parent.tile))
        if (auto halves = split_at(parent, axis, at)) return halves;
      if (parent.exploded) return {};
      explode(parent);
      if (parent.tile.runs.empty()) return {};
    }
  }

 private:
  // A split for each axis, at the median of a sample of the runs. The axis along which they spread most
  // comes first.
  static std::array<std::pair<Axis, std::int64_t>, 2> medians(const Tile& tile) {
    std::array<std::pair<Axis, std::int64_t>, 2> cuts{{{&Pixel::x, 0}, {&Pixel::y, 0}}};
    std::array<std::int64_t, 2> spreads{};
    std::array<std::int64_t, 63> sample{};
    const std::size_t count = std::min(sample.size(), tile.runs.size() / 8 + 1);
    for (std::size_t side = 0; side < 2; ++side) {
      const Axis axis = cuts[side].first;
      for (std::size_t i = 0; i < count; ++i) {
        const PixelBox& box = tile.runs[(2 * i + 1) * tile.runs.size() / (2 * count)].box;
        sample[i] =
            (std::max(box.min.*axis, tile.core.min.*axis) + std::min(box.max.*axis, tile.core.max.*axis)) / 2;
      }
      std::sort(sample.data(), sample.data() + count);
      cuts[side].second = sample[count / 2];
      spreads[side] = sample[count - 1 - count / 8] - sample[count / 8];
    }
    if (spreads[1] > spreads[0]) std::swap(cuts[0], cuts[1]);
    return cuts;
  }

  bool line_passes(const Run& run, const PixelBox& core) const {
    const GridSegment segment{grid_.pixel(soup_.points[run.first]),
                              grid_.pixel(soup_.points[run.first + run.size - 1])};
    const PixelBox box = core.grown(tile_margin);
    int sides = 0;
    for (const Pixel corner : {box.min, box.max, Pixel{box.min.x, box.max.y}, Pixel{box.max.x, box.min.y}})
      sides += sign(side(segment, corner));
    return std::abs(sides) < 4;
  }

  std::optional<Halves> split_at(const PendingTile& parent, Axis axis, std::int64_t at) const {
    const Tile& whole = parent.tile;
    if (at <= whole.core.min.*axis || at > whole.core.max.*axis) return {};
    Halves halves;
    Tile &low = halves[0].tile, &high = halves[1].tile;
    low.core = high.core = whole.core;
    low.core.max.*axis = at - 1;
    high.core.min.*axis = at;
    low.runs.resize(whole.runs.size());
    high.runs.resize(whole.runs.size());
    Run *low_end = low.runs.begin(), *high_end = high.runs.begin();
    std::size_t low_vertices = 0, high_vertices = 0;
    for (const Run& run : whole.runs) {
      bool in_low = run.box.min.*axis < at + tile_margin, in_high = run.box.max.*axis >= at - tile_margin;
      if (run.size == 2 && in_low && in_high) {
        in_low = line_passes(run, low.core);
        in_high = line_passes(run, high.core);
      }
      *low_end = *high_end = run;
      low_end += in_low;
      high_end += in_high;
      low_vertices += in_low * run.size;
      high_vertices += in_high * run.size;
    }
    const auto share = [&](std::size_t vertices) { return double(vertices) / double(whole.vertices); };
    const double growth = share(low_vertices + high_vertices);
    if (growth > most_growth_per_split || growth * parent.growth > most_growth ||
        share(std::max(low_vertices, high_vertices)) > 0.9)
      return {};
    low.runs.truncate(low_end);
    high.runs.truncate(high_end);
    low.vertices = low_vertices;
    high.vertices = high_vertices;
    for (PendingTile& half : halves) {
      half.growth = growth * parent.growth;
      half.exploded = parent.exploded;
    }
    return halves;
  }

  // Breaks the runs into single segments. A run whose box is large compared with the tile falls on both sides
  // of any split, while most of its segments fall on one.
  void explode(PendingTile& pending) const {
    Tile& tile = pending.tile;
    const PixelBox seen = tile.core.grown(tile_margin);
    const std::size_t before = tile.vertices;
    Array<Run> segments;
    tile.vertices = 0;
    for (const Run& whole : tile.runs) {
      const u32 size = std::min<u32>(whole.size, 2);
      for (u32 first = whole.first; first + size <= whole.first + whole.size; ++first) {
        const Run part = run(first, size);
        if (!seen.meets_box_of({part.box.min, part.box.max}) || !line_passes(part, tile.core)) continue;
        segments.push_back(part);
        tile.vertices += size;
      }
    }
    tile.runs = std::move(segments);
    pending.growth = std::max(1.0, pending.growth * double(tile.vertices) / double(2 * before));
    pending.exploded = true;
  }

  const Soup& soup_;
  const Grid& grid_;
};

Tile whole_map(const Soup& soup, const Tiler& tiler, Workers& workers) {
  const Paths& paths = soup.paths;
  Tile tile;
  for (u32 path = 0; path < paths.size(); ++path) {
    const u32 last = paths.starts[path + 1] - 1;
    u32 first = paths.starts[path];
    do {
      const u32 size = std::min(run_segments, last - first) + 1;
      tile.runs.push_back({{}, first, size});
      tile.vertices += size;
      first += run_segments;
    } while (first < last);
  }
  workers.for_each(tile.runs.size(), 2048,
                   [&](std::size_t i) { tile.runs[i] = tiler.run(tile.runs[i].first, tile.runs[i].size); });
  PixelBox& core = tile.core = tile.runs[0].box;
  for (const Run& run : tile.runs) {
    core.min = {std::min(core.min.x, run.box.min.x), std::min(core.min.y, run.box.min.y)};
    core.max = {std::max(core.max.x, run.box.max.x), std::max(core.max.y, run.box.max.y)};
  }
  return tile;
}

void divide(PendingTile pending, const Tiler& tiler, std::size_t load, Workers& workers,
            std::vector<Tile>& tiles) {
  const bool worth_sharing = pending.tile.vertices > 1 << 16;
  std::optional<Halves> halves;
  if (pending.tile.vertices > (pending.exploded ? 2 : 1) * load) halves = tiler.split(pending);
  if (!halves) {
    // The runs are copied, because their array still has room for all the runs of the parent tile.
    tiles.push_back({pending.tile.core, {}, pending.tile.vertices});
    tiles.back().runs.append(pending.tile.runs);
    return;
  }
  pending = {};
  std::vector<Tile> later;
  workers.for_each(2, worth_sharing ? 1 : 2, [&](std::size_t half) {
    divide(std::move((*halves)[half]), tiler, load, workers, half && worth_sharing ? later : tiles);
  });
  std::move(later.begin(), later.end(), std::back_inserter(tiles));
}

}  // namespace

std::vector<Tile> make_tiles(const Soup& soup, const Grid& grid, std::size_t load, Workers& workers) {
  std::vector<Tile> tiles;
  const Tiler tiler(soup, grid);
  if (soup.paths.size() > 0) divide({whole_map(soup, tiler, workers)}, tiler, load, workers, tiles);
  return tiles;
}

PixelBox frame_of(const Tile& tile) {
  const PixelBox seen = tile.core.grown(tile_margin);
  PixelBox frame{seen.max, seen.min};
  for (const Run& run : tile.runs) {
    frame.min = {std::min(frame.min.x, run.box.min.x), std::min(frame.min.y, run.box.min.y)};
    frame.max = {std::max(frame.max.x, run.box.max.x), std::max(frame.max.y, run.box.max.y)};
  }
  return {{std::max(frame.min.x, seen.min.x), std::max(frame.min.y, seen.min.y)},
          {std::min(frame.max.x, seen.max.x), std::min(frame.max.y, seen.max.y)}};
}

}  // namespace overlace::detail
