#include "noding/cuts.hpp"

#include <tuple>

#include "noding/contacts.hpp"

namespace overlace::detail {
namespace {

// Orders the cuts along each sub-segment and decides where every vertex finally lies. A vertex is pinned to
// its pixel's centre if leaving it could carry an edge over another vertex. docs/design.md shows that
// these rules pin enough.
class Placer {
 public:
  Placer(const Soup& soup, const Grid& grid, const NodingResult& result)
      : soup_(soup), grid_(grid), result_(result), pinned_(soup.points.size() + result.crossings.size(), 0) {}

  void arrange(std::span<Cut> cuts) {
    std::sort(cuts.begin(), cuts.end(),
              [](const Cut& a, const Cut& b) { return a.sub_segment < b.sub_segment; });
    for (auto first = cuts.begin(), last = first; first != cuts.end(); first = last) {
      last = std::find_if(first, cuts.end(),
                          [&](const Cut& cut) { return cut.sub_segment != first->sub_segment; });
      arrange_sub_segment({first, last});
    }
  }

  Point crossing_position(std::size_t index) const {
    const Crossing& crossing = result_.crossings[index];
    if (pinned_[soup_.points.size() + index]) return grid_.centre(crossing.pixel);
    const auto original = [&](const u32(&ends)[2]) {
      return Segment{soup_.points[result_.representatives[ends[0]]],
                     soup_.points[result_.representatives[ends[1]]]};
    };
    return rounded_crossing(original(crossing.ends[0]), original(crossing.ends[1]), grid_);
  }

  bool pinned(u32 vertex) const { return pinned_[vertex]; }

 private:
  Pixel pixel(u32 vertex) const {
    const std::size_t offsets = soup_.points.size();
    return vertex < offsets ? grid_.pixel(soup_.points[vertex]) : result_.crossings[vertex - offsets].pixel;
  }
  static bool close(Pixel a, Pixel b) {
    return std::max(std::abs(a.x - b.x), std::abs(a.y - b.y)) <= clearance;
  }

  void arrange_sub_segment(std::span<Cut> cuts) {
    const auto [from_offset, to_offset] = result_.snaps.ends(cuts[0].sub_segment);
    const u32 from = result_.representatives[from_offset], to = result_.representatives[to_offset];
    const Pixel start = pixel(from), finish = pixel(to);
    const auto met_end =
        std::partition(cuts.begin(), cuts.end(), [](const Cut& cut) { return cut.kind != Cut::Kind::near; });
    const std::span<Cut> met(cuts.begin(), met_end);
    // The pixels that a segment meets form a staircase, so the taxicab distance orders them along it.
    std::sort(met.begin(), met.end(), [&](const Cut& a, const Cut& b) {
      return taxi_distance(start, pixel(a.vertex)) < taxi_distance(start, pixel(b.vertex));
    });

    bool crowded = met.size() < cuts.size(), shared = false;
    Pixel previous = start;
    for (const Cut& cut : met) {
      shared |= cut.kind == Cut::Kind::shared;
      const Pixel here = pixel(cut.vertex);
      crowded |= close(std::exchange(previous, here), here);
    }
    crowded |= close(previous, finish);
    if (!crowded && !shared) return;
    for (const Cut& cut : cuts)
      if (crowded || cut.vertex >= soup_.points.size()) raise_flag(pinned_[cut.vertex]);
    if (!crowded) return;
    if (met.empty()) {
      // An end that is close to a cut gets pinned, so the other end can turn about it.
      if (!is_close_to_cut(finish, cuts) || may_sweep_over(start, finish, cuts)) raise_flag(pinned_[from]);
      if (!is_close_to_cut(start, cuts) || may_sweep_over(finish, start, cuts)) raise_flag(pinned_[to]);
    } else {
      if (may_sweep_over(start, pixel(met.front().vertex), cuts)) raise_flag(pinned_[from]);
      if (may_sweep_over(finish, pixel(met.back().vertex), cuts)) raise_flag(pinned_[to]);
    }
  }

  bool is_close_to_cut(Pixel end, std::span<const Cut> cuts) const {
    return std::ranges::any_of(cuts, [&](const Cut& cut) { return close(end, pixel(cut.vertex)); });
  }

  // Whether the edge from a pinned pivot to `end` might touch one of the cuts as `end` moves in its pixel.
  // That move changes the cross product for a cut by at most half its taxicab distance from the pivot.
  bool may_sweep_over(Pixel end, Pixel pivot, std::span<const Cut> cuts) const {
    const auto in_the_way = [&](const Cut& cut) {
      const Pixel p = pixel(cut.vertex);
      return dot(pivot, end, pivot, p) > 0 && absolute(side({pivot, end}, p)) <= taxi_distance(pivot, p);
    };
    return close(end, pivot) || is_close_to_cut(end, cuts) || std::ranges::any_of(cuts, in_the_way);
  }

  const Soup& soup_;
  const Grid& grid_;
  const NodingResult& result_;
  Array<std::uint8_t> pinned_;
};

// Walks along a noded path. It calls given(vertex, offset) at each vertex of the input, unless that is the
// same as the vertex before, and inserted(vertex, segment) at each vertex that noding adds.
template <class Given, class Inserted>
void walk_noded(const Paths& paths, const NodingResult& result, u32 path, const Given& given,
                const Inserted& inserted) {
  const u32 first = paths.starts[path], last = paths.starts[path + 1] - 1;
  const Cut* cut = result.cuts[first / NodingResult::segments_per_list].data();
  const Cut* const cuts_end = result.cuts.items.end();
  while (cut != cuts_end && cut->sub_segment.segment < first) ++cut;
  const std::span<const VertexSnap> snaps = result.snaps.of(first, last - first);
  auto snap = snaps.begin();

  u32 previous = result.representatives[first];
  given(previous, first);
  for (u32 segment = first; segment < last;) {
    const u32 changed = std::min({last, cut != cuts_end ? cut->sub_segment.segment : last,
                                  snap != snaps.end() ? snap->segment : last});
    if (segment == changed) {
      for (SubSegment sub_segment{segment, 0};; ++sub_segment.index) {
        for (; cut != cuts_end && cut->sub_segment == sub_segment; ++cut)
          if (cut->kind != Cut::Kind::near) inserted(previous = cut->vertex, segment);
        if (snap == snaps.end() || snap->segment != segment) break;
        inserted(previous = (snap++)->through, segment);
      }
    }
    for (const u32 end = std::max(changed, segment + 1); segment < end; ++segment) {
      const u32 vertex = result.representatives[segment + 1];
      if (vertex != previous) given(previous = vertex, segment + 1);
    }
  }
}

void mark_ends_and_turns(Noded& noded, u32 path) {
  const u32 *first = &noded.vertices[noded.paths.starts[path]],
            *last = &noded.vertices[noded.paths.starts[path + 1] - 1];
  if (!noded.paths.info[path].is_ring() || first == last || first[1] == last[-1]) {
    raise_flag(noded.junctions[*first]);
    raise_flag(noded.junctions[*last]);
  }
  for (const u32* vertex = first + 1; vertex < last; ++vertex)
    if (vertex[-1] == vertex[1]) raise_flag(noded.junctions[*vertex]);
}

Array<Repeat> find_repeats(const Paths& before, const NodingResult& result, const Paths& after) {
  const auto value = [](const Array<double>& column, u32 offset) {
    return column.empty() ? std::nan("") : column[offset];
  };
  const auto changes = [&](const Array<double>& column, u32 offset) {
    return std::islessgreater(value(column, offset - 1), value(column, offset));
  };
  const OrdinateColumns& ordinates = before.ordinates;
  Array<Repeat> repeats;
  for (u32 path = 0; ordinates.present() && path < before.size(); ++path) {
    if (before.info[path].kind != PathKind::line) continue;
    u32 at = after.starts[path];
    const auto given = [&](u32 vertex, u32 offset) {
      while (++offset < before.starts[path + 1] && result.representatives[offset] == vertex) {
        if (changes(ordinates.z, offset) || changes(ordinates.m, offset))
          repeats.push_back({at, value(ordinates.z, offset), value(ordinates.m, offset)});
      }
      ++at;
    };
    walk_noded(before, result, path, given, [&](u32, u32) { ++at; });
  }
  return repeats;
}

Array<Point> place_vertices(Soup& soup, const Grid& grid, NodingResult& result, Workers& workers) {
  Placer placer(soup, grid, result);
  workers.for_each(result.cuts.starts.size() - 1, 1024, [&](std::size_t list) {
    if (result.cuts.length(list)) placer.arrange(result.cuts[list]);
  });
  const std::size_t offsets = soup.points.size(), crossings = result.crossings.size();
  soup.points.reserve(offsets + crossings);
  Point* const added = soup.points.end();
  workers.for_each(crossings, 4096, [&](std::size_t i) { added[i] = placer.crossing_position(i); });
  workers.for_each(offsets, 1 << 16, [&](std::size_t i) {
    if (placer.pinned(static_cast<u32>(i))) soup.points[i] = grid.centre(grid.pixel(soup.points[i]));
  });
  soup.points.resize(offsets + crossings);
  result.crossings = {};
  return std::move(soup.points);
}

}  // namespace

Noded apply_cuts(Soup soup, const Grid& grid, NodingResult result, Workers& workers) {
  Noded noded;
  noded.positions = place_vertices(soup, grid, result, workers);
  noded.junctions = std::move(result.junctions);
  noded.junctions.resize(noded.positions.size());
  std::fill(noded.junctions.begin() + result.representatives.size(), noded.junctions.end(), 1);

  const Paths& before = soup.paths;
  Paths& paths = noded.paths;
  paths.starts.resize(before.size());
  before.for_each(workers, [&](u32 path) {
    u32 size = 0;
    const auto count = [&](u32, u32) { ++size; };
    walk_noded(before, result, path, count, count);
    paths.starts[path] = size;
  });
  const std::size_t total = counts_to_starts(paths.starts);
  check_id_range(total, "vertices and crossings");
  noded.vertices.resize(total);
  paths.ordinates.resize_like(before.ordinates, total);
  paths.info.append(before.info);

  const bool has_ordinates = before.ordinates.present();
  const auto position = [&](u32 offset) { return noded.positions[result.representatives[offset]]; };
  before.for_each(workers, [&](u32 path) {
    u32 at = paths.starts[path];
    walk_noded(
        before, result, path,
        [&](u32 vertex, u32 offset) {
          if (has_ordinates) paths.ordinates.copy(at, before.ordinates, offset);
          noded.vertices[at++] = vertex;
        },
        [&](u32 vertex, u32 segment) {
          if (has_ordinates) {
            const Segment along{position(segment), position(segment + 1)};
            paths.ordinates.interpolate(at, before.ordinates, segment, along, noded.positions[vertex]);
          }
          raise_flag(noded.junctions[vertex]);
          noded.vertices[at++] = vertex;
        });
    mark_ends_and_turns(noded, path);
  });
  noded.repeats = find_repeats(before, result, paths);
  return noded;
}

}  // namespace overlace::detail
