#include "partition/part.hpp"

#include "partition/part_halo.hpp"
#include "selection/select.hpp"
#include "tracing/strands.hpp"

namespace overlace::detail {
namespace {

// But for its last point, which is the next edge's first.
bool owns_edge(const Territory& territory, const Dcel& dcel, HalfEdgeId edge) {
  const Chain chain = dcel.half_edges[edge].chain;
  for (u32 offset = chain.first; offset != chain.last; offset += chain.step())
    if (!territory.owns(dcel.noded.at(offset))) return false;
  return true;
}

class FragmentCutter {
 public:
  FragmentCutter(const Subdivision& map, Key key, const Territory& territory, Fragments& out)
      : map_(map), key_(key), territory_(territory), out_(out), writer_(shape_writer(map, key, out.paths)) {}

  // A segment of a border belongs to the owner of its start.
  void cut_border(Chain chain) {
    const Noded& noded = map_.dcel.noded;
    run_.clear();
    for (u32 offset = chain.first;; offset += chain.step()) {
      const bool goes_on = offset != chain.last && territory_.owns(noded.at(offset));
      if (goes_on || !run_.empty()) run_.push_back(map_.stop(key_, noded.vertices[offset]));
      if (!goes_on && !run_.empty()) writer_.write_draft(PathKind::shell, run_);
      if (!goes_on) run_.clear();
      if (offset == chain.last) return;
    }
  }

  // The owner of a vertex decides how lines go on there, so a stretch takes in a foreign stop at each end.
  void cut_line(std::span<const Stop> stops, const u32* arrivals, bool loop) {
    const auto owned = [&](const Stop& stop) { return territory_.owns(stop.point); };
    const std::size_t size = stops.size();
    const auto foreign = static_cast<std::size_t>(std::ranges::find_if_not(stops, owned) - stops.begin());
    if (foreign == size) return write_line(stops, {no<>, no<>, loop});
    const std::size_t start = loop ? foreign : 0, count = size + loop;
    const auto at = [&](std::size_t i) { return (start + i) % size; };
    for (std::size_t first = 0, end = 0; first < count; first = end + 1) {
      for (end = first; end < count && owned(stops[at(end)]);) ++end;
      if (end == first) continue;
      run_.clear();
      for (std::size_t i = first - (first > 0); i < std::min(end + 1, count); ++i)
        run_.push_back(stops[at(i)]);
      write_line(run_,
                 {first > 0 ? arrivals[at(first)] : no<>, end < count ? arrivals[at(end)] : no<>, false});
    }
  }

  void cut_point(const Stop& stop) {
    if (territory_.owns(stop.point)) writer_.write_draft(PathKind::point, {&stop, 1});
  }

 private:
  void write_line(std::span<const Stop> stops, Fragments::Passage passage) {
    writer_.write_draft(PathKind::line, stops);
    out_.passages.push_back(passage);
  }

  const Subdivision& map_;
  Key key_;
  const Territory& territory_;
  Fragments& out_;
  ShapeWriter writer_;
  Array<Stop> run_;
};

}  // namespace

bool PartRows::is_whole(std::size_t row) const {
  const RowSet& rows = set();
  const Dcel& dcel = rows.map->dcel;
  const u32 shape = rows.rows[row].shape;
  if (regions_) {
    return rows.keys[shape].back() != number(FaceId::outer) &&
           std::ranges::all_of(rows.items(shape, 2),
                               [&](u32 edge) { return owns_edge(territory_, dcel, HalfEdgeId{edge}); });
  }
  // A row lies within the boxes of all its features.
  Box reach{Box().max, Box().min};
  for (std::size_t layer = 0; layer < contexts_.size(); ++layer) {
    for (const FeatureIndex key : features_in(rows.keys[shape], layer)) {
      const Box& box = contexts_[layer].extents[key].box;
      reach.min = {std::max(reach.min.x, box.min.x - margin_), std::max(reach.min.y, box.min.y - margin_)};
      reach.max = {std::min(reach.max.x, box.max.x + margin_), std::min(reach.max.y, box.max.y + margin_)};
    }
  }
  return !reach.empty() && territory_.owns(reach);
}

PartRows::Share PartRows::trace(std::size_t row, Fragments& out) const {
  const RowSet& rows = set();
  const Subdivision& map = *rows.map;
  const Key key = rows.keys[rows.rows[row].key];
  const u32 shape = rows.rows[row].shape;
  if (are_crossings_ && !territory_.owns(map.dcel.position(VertexId{key.back()}))) return Share::none;
  if (are_crossings_ || is_whole(row)) {
    rows.trace(row, out.paths);
    return Share::whole;
  }
  const FeatureIndex feature = out.paths.add_feature();
  out.fallback = map.heights.fallback(key);
  FragmentCutter cutter(map, key, territory_, out);
  for (const u32 edge : rows.items(shape, 2)) cutter.cut_border(map.dcel.half_edges[HalfEdgeId{edge}].chain);
  const Strands strands = trace_strands(map, key, rows.items(shape, 1));
  for (const auto [begin, end, loop] : strands.lines)
    cutter.cut_line({strands.stops.data() + begin, end - begin}, strands.arrivals.data() + begin, loop);
  for (const Stop& stop : trace_points(map, key, rows.items(shape, 0))) cutter.cut_point(stop);
  if (out.paths.path_count(feature) > 0) return Share::fragment;
  out.paths.pop_feature();
  return Share::none;
}

Part::Part(std::span<const Layer> layers, std::span<const LayerContext> contexts, const Territory& territory,
           const OverlayOptions& options)
    : contexts_(contexts), territory_(territory), margin_(part_margin(options)) {
  Subdivision map = subdivide(layers, options, {}, territory);
  if (!map.precedence.empty()) {
    map.for_paths([&](u32 path, u32 place) {
      const PathInfo& info = map.dcel.noded.paths.info[path];
      const LayerContext& context = contexts[info.layer];
      map.precedence[path] = context.precedence[context.first_paths[info.feature] + place];
    });
  }
  for (std::size_t layer = 0; layer < map.heights.ranges.size(); ++layer) {
    Array<OrdinateRange>& ranges = map.heights.ranges[layer];
    for (std::size_t key = 0; key < ranges.size(); ++key) ranges[key] = contexts[layer].extents[key].range;
  }
  map_ = std::make_shared<const Subdivision>(std::move(map));
}

PartRows Part::rows_of(Rows rows) const {
  PartRows part;
  part.rows_ = std::move(rows);
  part.territory_ = territory_;
  part.margin_ = margin_;
  part.contexts_ = contexts_;
  return part;
}

PartRows Part::select(const Selection& selection, const Control& control) const {
  return rows_of(select_rows(map_, Rule(selection.operation, map_->layers.size()), selection, control));
}

PartRows Part::crossings(const Control& control) const {
  PartRows rows = rows_of(found_rows(map_, control, [&](Workers& workers, std::vector<Finds>& finds) {
    find_crossings(*map_, workers, finds);
  }));
  rows.are_crossings_ = true;
  return rows;
}

// What is unbounded here may be enclosed in the whole map, so the outer void is a region too.
PartRows Part::gaps(const Control& control) const {
  PartRows rows = rows_of(found_rows(map_, control, [&](Workers& workers, std::vector<Finds>& finds) {
    find_regions(*map_, find_gaps(*map_, number(FaceId::outer)), workers, finds);
  }));
  rows.regions_ = true;
  return rows;
}

// An edge with one face on both sides may part two in the whole map, if that face leaves the territory.
// So such faces give all their edges, as one region.
PartRows Part::faces(const Control& control) const {
  const Dcel& dcel = map_->dcel;
  PartRows rows = rows_of(found_rows(map_, control, [&](Workers& workers, std::vector<Finds>& finds) {
    Array<u32, FaceId> enclosed(dcel.face_count(), no<>);
    workers.for_each(dcel.face_count() - 1, 4096, [&](std::size_t i) {
      const FaceId face{static_cast<u32>(i + 1)};
      const auto owned = [&](HalfEdgeId edge) { return owns_edge(territory_, dcel, edge); };
      if (std::ranges::all_of(dcel.borders[face], owned)) enclosed[face] = number(face);
    });
    find_regions(*map_, enclosed, workers, finds);
    gather_finds(2, dcel.half_edges.size(), workers, finds, [&](u32 begin, u32 end, Finds& found) {
      KeyBuilder builder;
      add_covering(*map_, {}, FaceId::outer, builder);
      for (u32 edge = begin; edge < end; ++edge)
        if (enclosed[dcel.faces[HalfEdgeId{edge}]] == no<>)
          found.add(builder.flat(number(FaceId::outer)), edge);
    });
  }));
  rows.regions_ = true;
  return rows;
}

}  // namespace overlace::detail
