#include "borders/border_map.hpp"

#include <tuple>

#include "kernel/id_table.hpp"
#include "overlace/internal/boxes.hpp"

namespace overlace::detail {
namespace {

constexpr u32 segments_in_run = 16;

// Whether the first of a vertex's edges goes straight on in the opposite one, but for rounding.
bool looks_like_crossing(const Subdivision& map, VertexId vertex) {
  const Dcel& dcel = map.dcel;
  const u32 first = dcel.fan_begin(vertex), degree = dcel.fan_end(vertex) - first;
  if (degree < 4 || degree % 2) return false;
  const auto next = [&](u32 edge) {
    return map.grid.scaled(dcel.noded.at(dcel.half_edges[HalfEdgeId{edge}].chain.second()));
  };
  return Chord(next(first), next(first + degree / 2))
             .squared_distance(map.grid.scaled(dcel.position(vertex))) < 64;
}

// The crossings that are in no pixel of the input. A polygon that is repaired needs
// its crossings as vertices, so those are not among them.
Array<std::uint8_t> find_plain_crossings(const Subdivision& map, const Layer& layer, Workers& workers) {
  const Dcel& dcel = map.dcel;
  Array<u32> junctions;
  for (u32 vertex = 0; vertex < dcel.noded_vertex.size(); ++vertex)
    if (looks_like_crossing(map, VertexId{vertex})) junctions.push_back(dcel.noded_vertex[VertexId{vertex}]);
  Array<std::uint8_t> is_crossing(dcel.noded.positions.size(), 0);
  if (junctions.empty()) return is_crossing;
  IdTable table;
  table.reset(junctions.size());
  const auto slot_of = [&](Point p) -> u32& {
    const Pixel pixel = map.grid.pixel(p);
    return table.find(hash(pixel),
                      [&](u32 other) { return map.grid.pixel(dcel.noded.positions[other]) == pixel; });
  };
  for (const u32 vertex : junctions) {
    slot_of(dcel.noded.positions[vertex]) = vertex;
    is_crossing[vertex] = 1;
  }
  workers.for_each(layer.points().size(), 1 << 15, [&](std::size_t i) {
    if (const u32 vertex = slot_of(layer.points()[i]); vertex != no<>)
      std::atomic_ref(is_crossing[vertex]).store(0, std::memory_order_relaxed);
  });
  const Paths& paths = dcel.noded.paths;
  const Array<std::uint8_t> repaired = features_remarked(map, Remark::Kind::repaired);
  for (u32 path = 0; path < paths.size(); ++path) {
    if (!repaired[paths.info[path].feature]) continue;
    for (u32 offset = paths.starts[path]; offset < paths.starts[path + 1]; ++offset)
      is_crossing[dcel.noded.vertices[offset]] = 0;
  }
  return is_crossing;
}

u32 depth_left_of(const Subdivision& map, HalfEdgeId edge) {
  const Cover& cover = map.covers[0];
  return static_cast<u32>(cover.sets.size(cover.of_face[map.dcel.faces[edge]]));
}

bool ends_at_overlap(const Subdivision& map, HalfEdgeId edge) {
  for (const VertexId vertex : {map.dcel.origin(edge), map.dcel.target(edge)}) {
    for (u32 spoke = map.dcel.fan_begin(vertex); spoke < map.dcel.fan_end(vertex); ++spoke)
      if (depth_left_of(map, HalfEdgeId{spoke}) > 1) return true;
  }
  return false;
}

bool are_of_one_feature(const Dcel& dcel, HalfEdgeId a, HalfEdgeId b) {
  const std::span<const DirectedUse> first = dcel.uses_on[a], second = dcel.uses_on[b];
  return a == b ||
         (first.size() + second.size() == 2 && dcel.info(first[0]).feature == dcel.info(second[0]).feature);
}

}  // namespace

Array<std::uint8_t> features_remarked(const Subdivision& map, Remark::Kind kind) {
  Array<std::uint8_t> remarked(map.layers[0].features, 0);
  for (const Remark& remark : map.remarks) remarked[remark.feature] |= remark.kind == kind;
  return remarked;
}

BorderMap::BorderMap(const Subdivision& map, const Layer& layer, const SimplifyOptions& options,
                     Workers& workers)
    // No two points of the grid are 2^53 apart.
    : distance(std::min(map.grid.scaled({options.distance, 0}).x, 0x1p53)),
      is_crossing(find_plain_crossings(map, layer, workers)) {
  list_borders(map, workers);
  index_runs(workers);
  if (const std::optional<Box>& box = options.complete_within)
    mark_uncertain({map.grid.scaled(box->min), map.grid.scaled(box->max)});
  keep_twins_apart(map.dcel, workers);
  beside_sliver.assign(points.size(), 0);
  workers.for_each(runs_.size(), 1024, [&](std::size_t run) { flag_sliver_vertices(map, runs_[run]); });
}

void BorderMap::list_borders(const Subdivision& map, Workers& workers) {
  const Dcel& dcel = map.dcel;
  const Noded& noded = dcel.noded;
  u32 count = 0;
  for (u32 i = 0; i < dcel.half_edges.size(); ++i) {
    const Chain chain = dcel.half_edges[HalfEdgeId{i}].chain;
    if (dcel.twin(HalfEdgeId{i}) < HalfEdgeId{i}) continue;
    const u32 segments = std::max(chain.first, chain.last) - std::min(chain.first, chain.last);
    borders.push_back({{count, count + segments}, HalfEdgeId{i}});
    count += segments + 1;
  }
  points.resize(count);
  vertices.resize(count);
  workers.for_each(borders.size(), 1024, [&](std::size_t i) {
    Border& border = borders[i];
    Chain chain = dcel.half_edges[border.edge].chain;
    if (Segment{noded.at(chain.last), noded.at(chain.last_but_one())} <
        Segment{noded.at(chain.first), noded.at(chain.second())}) {
      border.edge = dcel.twin(border.edge);
      std::swap(chain.first, chain.last);
    }
    for (u32 at = border.range.first, offset = chain.first; at <= border.range.last; ++at) {
      points[at] = map.grid.scaled(noded.positions[vertices[at] = noded.vertices[offset]]);
      offset += chain.step();
    }
    border.left_depth = depth_left_of(map, border.edge);
    border.right_depth = depth_left_of(map, dcel.twin(border.edge));
    // With the segments that cross, the crossing stays put and need not become a vertex.
    border.pinned_first = is_crossing[vertices[border.range.first]];
    border.pinned_last = is_crossing[vertices[border.range.last]];
  });
  for (u32 vertex = 0; vertex < dcel.noded_vertex.size(); ++vertex) {
    if (dcel.fan_starts[vertex] < dcel.fan_starts[vertex + 1]) continue;
    borders.push_back({{count, count}, no<HalfEdgeId>});
    points.push_back(map.grid.scaled(dcel.position(VertexId{vertex})));
    vertices.push_back(dcel.noded_vertex[VertexId{vertex}]);
    ++count;
  }
}

Box BorderMap::box_of(PointRange range) const {
  Box box;
  for (u32 i = range.first; i <= range.last; ++i) box.add(points[i]);
  return box;
}

void BorderMap::index_runs(Workers& workers) {
  for (u32 border = 0; border < borders.size(); ++border) {
    const auto [first, last] = borders[border].range;
    for (u32 at = first; at == first || at < last; at += segments_in_run)
      runs_.push_back({{at, std::min(last, at + segments_in_run)}, border});
  }
  tree_.emplace(
      runs_.size(), [&](std::size_t run) { return box_of(runs_[run].range); }, workers);
}

// What a border is, and where it is beside a sliver, follows from the features within the distance of it.
void BorderMap::mark_uncertain(const Box& complete) {
  constexpr double rounding = 64;  // pixels
  for (Border& border : borders) {
    const Box near = widened(box_of(border.range), distance + rounding);
    border.certain = complete.contains(near.min) && complete.contains(near.max);
  }
}

// Of the borders between two junctions, only the flattest may become straight.
void BorderMap::keep_twins_apart(const Dcel& dcel, Workers& workers) {
  // Such borders have one direction, since it goes by their first points.
  Lists<u32, VertexId> leaving(dcel.noded_vertex.size(), [&](const auto& add) {
    for (u32 i = 0; i < borders.size(); ++i)
      if (borders[i].edge != no<HalfEdgeId>) add(dcel.origin(borders[i].edge), i);
  });
  const auto end_of = [&](u32 border) { return vertices[borders[border].range.last]; };
  const auto bulge = [&](u32 border) {
    const PointRange range = borders[border].range;
    return std::tuple(farthest_from_chord(points, range).squared_distance, points[range.first + 1]);
  };
  workers.for_each(dcel.noded_vertex.size(), 4096, [&](std::size_t i) {
    const VertexId vertex{static_cast<u32>(i)};
    const std::span<u32> fan = leaving[vertex];
    std::ranges::sort(fan, {}, end_of);
    for (auto first = fan.begin(), last = first; first != fan.end(); first = last) {
      last = std::find_if(first, fan.end(), [&](u32 border) { return end_of(border) != end_of(*first); });
      const std::span<const u32> twins(first, last);
      if (end_of(*first) == dcel.noded_vertex[vertex]) {
        for (const u32 loop : twins) borders[loop].least_inner = 2;
      } else if (twins.size() > 1) {
        const u32 flattest = std::ranges::min(twins, {}, bulge);
        const bool certain = std::ranges::all_of(twins, [&](u32 twin) { return borders[twin].certain; });
        for (const u32 twin : twins)
          borders[twin].least_inner = twin != flattest, borders[twin].certain = certain;
      }
    }
  });
}

// A vertex is beside a sliver if the border of another feature's gap or overlap runs close by. A street or a
// strait is a gap too. So unless an overlap shows that the map is faulty here, a gap must be far narrower
// than the distance, and than the edges that it was drawn with.
void BorderMap::flag_sliver_vertices(const Subdivision& map, const Run& run) {
  const Border& own = borders[run.border];
  if (own.faulty_side() == 0) return;
  const bool faulty = ends_at_overlap(map, own.edge);
  const double width = faulty ? distance : distance / 8;
  const Box near = widened(box_of(run.range), width);
  const Chord first(points[own.range.first], points[own.range.first]);
  const Chord last(points[own.range.last], points[own.range.last]);
  const auto flag_by = [&](PointRange other, u32 border) {
    if (borders[border].faulty_side() == 0 || are_of_one_feature(map.dcel, own.edge, borders[border].edge))
      return;
    const Box reached = widened(box_of(other), width);
    for (u32 i = std::max(run.range.first, own.range.first + 1); i < run.range.last; ++i) {
      const Point p = points[i];
      if (beside_sliver[i] || !reached.contains(p)) continue;
      const double edge =
          std::max(Chord(points[i - 1], p).squared_length(), Chord(p, points[i + 1]).squared_length());
      double limit = faulty ? width * width : std::min(width * width, edge / 64);
      // A border that only goes on from a junction is no nearer than that junction.
      if (own.is_outline() && borders[border].is_outline())
        limit = std::min({limit, first.squared_distance(p) / 4, last.squared_distance(p) / 4});
      for (u32 k = other.first; k < other.last && !beside_sliver[i]; ++k)
        beside_sliver[i] = Chord(points[k], points[k + 1]).squared_distance(p) <= limit;
    }
  };
  for_runs([&](const Box& box) { return boxes_meet(box, near); }, flag_by);
}

}  // namespace overlace::detail
