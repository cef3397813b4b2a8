#include "noding/noder.hpp"

#include "noding/contacts.hpp"
#include "noding/cuts.hpp"
#include "noding/invariants.hpp"

namespace overlace::detail {
namespace {

static_assert(snap_distance + clearance + 2 <= tile_margin);

struct TileResult {
  Array<VertexSnap> snaps;
  Array<Crossing> crossings;
  Array<Cut> cuts;  // until merge(), crossings are numbered as if this were the only tile
};

class TileNoder {
 public:
  TileNoder(const Soup& soup, const Grid& grid, const NodingOptions& options, NodingResult& result,
            Workers& workers)
      : soup_(soup), grid_(grid), result_(result), finder_(options.scan_patience, workers) {}

  TileResult node(const Tile& tile, bool may_snap, CrossingLimit& limit) {
    graph_.load(tile, soup_, grid_, result_.snaps);
    for (const auto [offset, vertex] : graph_.occurrences) {
      if (!tile.core.contains(graph_.pixels[vertex])) continue;
      result_.representatives[offset] = graph_.representatives[vertex];
      result_.junctions[offset] =
          (graph_.links[vertex].degree != 2) & (graph_.representatives[vertex] == offset);
    }
    const std::span<const Contact> contacts = finder_.find(graph_, tile.core, limit);
    if (may_snap) limit.count(graph_.pixels.size() - graph_.representatives.size());

    TileResult found;
    for (auto first = contacts.begin(), last = first; first != contacts.end(); first = last) {
      last =
          std::find_if(first, contacts.end(), [&](Contact other) { return other.vertex != first->vertex; });
      if (first->vertex < graph_.representatives.size()) {
        record_vertex({first, last}, may_snap, found);
      } else {
        record_crossing({first, last}, found);
      }
    }
    return found;
  }

 private:
  template <class Visit>
  void for_sub_segments(u32 edge, const Visit& visit) const {
    for (u32 use = graph_.edges[edge].first_use; use != no<>; use = graph_.uses[use].next)
      visit(graph_.uses[use].sub_segment);
  }

  void record_vertex(std::span<const Contact> contacts, bool may_snap, TileResult& found) const {
    const Pixel pixel = graph_.pixels[contacts[0].vertex];
    const u32 representative = graph_.representatives[contacts[0].vertex];
    for (const Contact contact : contacts) {
      const GridSegment s = graph_.segment(contact.edge);
      if (may_snap && attracts(pixel, s)) {
        for_sub_segments(contact.edge, [&](SubSegment sub_segment) {
          found.snaps.push_back({sub_segment.segment, representative});
        });
      } else {
        const Cut::Kind kind = meets_pixel(s, pixel) ? Cut::Kind::shared : Cut::Kind::near;
        for_sub_segments(contact.edge, [&](SubSegment sub_segment) {
          found.cuts.push_back({sub_segment, representative, kind});
        });
      }
    }
  }

  void record_crossing(std::span<const Contact> contacts, TileResult& found) const {
    Crossing crossing{graph_.pixels[contacts[0].vertex], {}};
    const auto id = static_cast<u32>(soup_.points.size() + found.crossings.size());
    const auto passes = [&](Contact c) {
      return contacts.size() == 2 || meets_pixel(graph_.segment(c.edge), crossing.pixel);
    };
    const Cut::Kind passing = std::count_if(contacts.begin(), contacts.end(), passes) == 2
                                  ? Cut::Kind::crossing
                                  : Cut::Kind::shared;
    std::size_t sub_segments = 0;
    for (const Contact contact : contacts) {
      const Cut::Kind kind = passes(contact) ? passing : Cut::Kind::near;
      for_sub_segments(contact.edge, [&](SubSegment sub_segment) {
        found.cuts.push_back({sub_segment, id, kind});
      });
      if (kind != Cut::Kind::crossing) continue;
      crossing.ends[sub_segments][0] = graph_.representatives[graph_.edges[contact.edge].from];
      crossing.ends[sub_segments++][1] = graph_.representatives[graph_.edges[contact.edge].to];
    }
    found.crossings.push_back(crossing);
  }

  const Soup& soup_;
  const Grid& grid_;
  NodingResult& result_;
  TileGraph graph_;
  ContactFinder finder_;
};

void merge(std::vector<TileResult> tiles, std::size_t offsets, NodingResult& result) {
  std::size_t cuts = 0, crossings = 0;
  for (const TileResult& tile : tiles) {
    cuts += tile.cuts.size();
    crossings += tile.crossings.size();
  }
  check_id_range(offsets + cuts, "vertices and crossings");
  result.crossings.reserve(crossings);
  for (TileResult& tile : tiles) {
    const auto earlier = static_cast<u32>(result.crossings.size());
    for (Cut& cut : tile.cuts) cut.vertex += cut.vertex >= offsets ? earlier : 0;
    result.crossings.append(tile.crossings);
    tile.crossings = {};
  }
  result.cuts = Lists<Cut>(offsets / NodingResult::segments_per_list + 1, [&](const auto& add) {
    for (const TileResult& tile : tiles)
      for (const Cut& cut : tile.cuts) add(cut.sub_segment.segment / NodingResult::segments_per_list, cut);
  });
}

NodingResult find_cuts(const Soup& soup, const Grid& grid, const NodingOptions& options, Workers& workers) {
  const std::vector<Tile> tiles = make_tiles(soup, grid, options.tile_load, workers);
  CrossingLimit limit(options.max_crossings);
  limit.check_estimate(tiles, soup, grid);

  NodingResult result;
  result.representatives.resize(soup.points.size());
  result.junctions.resize(soup.points.size());
  std::vector<TileResult> found(tiles.size());
  std::atomic<std::size_t> done = 0;
  const auto node_tiles = [&](bool may_snap, const auto& wanted) {
    const std::size_t grain = tiles_per_block(soup, tiles.size());
    workers.for_blocks(tiles.size(), grain, [&](std::size_t begin, std::size_t end) {
      TileNoder noder(soup, grid, options, result, workers);
      for (std::size_t i = begin; i < end; ++i) {
        if (wanted(tiles[i])) found[i] = noder.node(tiles[i], may_snap, limit);
        workers.report_progress(may_snap ? 0.1 + 0.45 * double(++done) / double(tiles.size()) : 0.55);
      }
    });
  };
  node_tiles(true, [](const Tile&) { return true; });

  // Snapping is rare, so the first pass snap-rounds too, and only tiles that see a snap are noded again.
  Array<VertexSnap> snaps;
  for (const TileResult& tile : found) snaps.append(tile.snaps);
  if (!snaps.empty()) {
    result.snaps = VertexSnaps(std::move(snaps), soup, grid, workers);
    node_tiles(false, [&](const Tile& tile) {
      return std::any_of(tile.runs.begin(), tile.runs.end(),
                         [&](const Run& run) { return !result.snaps.of(run.first, run.size - 1).empty(); });
    });
  }
  merge(std::move(found), soup.points.size(), result);
  return result;
}

}  // namespace

Noded node(Soup soup, const Grid& grid, const NodingOptions& options, Workers& workers) {
  NodingResult result = find_cuts(soup, grid, options, workers);
  Noded noded = apply_cuts(std::move(soup), grid, std::move(result), workers);
  assert(paths_are_well_formed(noded));
  assert(junctions_are_marked(noded));
  assert(segments_meet_only_at_ends(noded));
  return noded;
}

Array<u32> paths_with_contacts(const Soup& soup, const Grid& grid, const NodingOptions& options,
                               Workers& workers) {
  const NodingResult result = find_cuts(soup, grid, options, workers);
  const Array<u32>& starts = soup.paths.starts;
  Array<u32> paths;
  for (const Cut& cut : result.cuts.items) paths.push_back(soup.paths.path_at(cut.sub_segment.segment));
  for (u32 path = 0; path < soup.paths.size(); ++path)
    if (!result.snaps.of(starts[path], starts[path + 1] - 1 - starts[path]).empty()) paths.push_back(path);
  sort_unique(paths);
  return paths;
}

Grid grid_for(const Soup& soup, double magnitude, Workers& workers) {
  constexpr std::size_t grain = 1 << 16;
  Array<double> largest(block_count(soup.points.size(), grain));
  workers.for_blocks(soup.points.size(), grain, [&](std::size_t begin, std::size_t end) {
    double x = 0, y = 0;
    for (std::size_t i = begin; i < end; ++i) {
      x = std::max(x, std::abs(soup.points[i].x));
      y = std::max(y, std::abs(soup.points[i].y));
    }
    largest[begin / grain] = std::max(x, y);
  });
  for (const double value : largest) magnitude = std::max(magnitude, value);
  return Grid(magnitude);
}

}  // namespace overlace::detail
