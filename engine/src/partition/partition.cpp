#include "overlace/internal/partition.hpp"

#include "partition/margin.hpp"
#include "selection/select.hpp"
#include "tracing/merged_lines.hpp"

namespace overlace::detail {
namespace {

// Whether the extent owns all the edge's points but the last, which counts with the next edge.
bool owns_edge(const PartitionExtent& extent, const Dcel& dcel, HalfEdgeId edge) {
  const Chain chain = dcel.half_edges[edge].chain;
  for (u32 offset = chain.first; offset != chain.last; offset += chain.step())
    if (!extent.owns(dcel.noded.at(offset))) return false;
  return true;
}

class FragmentCutter {
 public:
  FragmentCutter(const Subdivision& map, Key key, const PartitionExtent& extent, Fragments& out)
      : map_(map), key_(key), extent_(extent), out_(out), writer_(shape_writer(map, key, out.paths)) {}

  // A segment of a border belongs to the owner of its start.
  void cut_border(Chain chain) {
    const Noded& noded = map_.dcel.noded;
    run_.clear();
    for (u32 offset = chain.first;; offset += chain.step()) {
      const bool goes_on = offset != chain.last && extent_.owns(noded.at(offset));
      if (goes_on || !run_.empty()) run_.push_back(map_.coordinate(key_, noded.vertices[offset]));
      if (!goes_on && !run_.empty()) writer_.write_draft(PathKind::shell, run_);
      if (!goes_on) run_.clear();
      if (offset == chain.last) return;
    }
  }

  // The owner of a vertex decides how lines go on there, so a stretch takes in a foreign coordinate at each
  // end.
  void cut_line(std::span<const Coordinate> coordinates, const u32* arrivals, bool loop) {
    const auto owned = [&](const Coordinate& coordinate) { return extent_.owns(coordinate.point); };
    const std::size_t size = coordinates.size();
    const auto foreign =
        static_cast<std::size_t>(std::ranges::find_if_not(coordinates, owned) - coordinates.begin());
    if (foreign == size) return write_line(coordinates, {no<>, no<>, loop});
    const std::size_t start = loop ? foreign : 0, count = size + loop;
    const auto at = [&](std::size_t i) { return (start + i) % size; };
    for (std::size_t first = 0, end = 0; first < count; first = end + 1) {
      for (end = first; end < count && owned(coordinates[at(end)]);) ++end;
      if (end == first) continue;
      run_.clear();
      for (std::size_t i = first - (first > 0); i < std::min(end + 1, count); ++i)
        run_.push_back(coordinates[at(i)]);
      write_line(run_,
                 {first > 0 ? arrivals[at(first)] : no<>, end < count ? arrivals[at(end)] : no<>, false});
    }
  }

  void cut_point(const Coordinate& coordinate) {
    if (extent_.owns(coordinate.point)) writer_.write_draft(PathKind::point, {&coordinate, 1});
  }

 private:
  void write_line(std::span<const Coordinate> coordinates, Fragments::Passage passage) {
    writer_.write_draft(PathKind::line, coordinates);
    out_.passages.push_back(passage);
  }

  const Subdivision& map_;
  Key key_;
  const PartitionExtent& extent_;
  Fragments& out_;
  ShapeWriter writer_;
  Array<Coordinate> run_;
};

}  // namespace

Key PartitionRows::key(std::size_t row) const {
  const RowSet& rows = Access::row_set(rows_);
  return rows.keys[rows.rows[row].key];
}

Key PartitionRows::shape_key(std::size_t row) const {
  const RowSet& rows = Access::row_set(rows_);
  return rows.keys[rows.rows[row].shape];
}

bool PartitionRows::is_whole(std::size_t row) const {
  const RowSet& rows = Access::row_set(rows_);
  const Dcel& dcel = rows.map->dcel;
  const u32 shape = rows.rows[row].shape;
  if (regions_) {
    return rows.keys[shape].back() != number(FaceId::outer) &&
           std::ranges::all_of(rows.items(shape, 2),
                               [&](u32 edge) { return owns_edge(extent_, dcel, HalfEdgeId{edge}); });
  }
  // A row lies within the boxes of all its features.
  Box bounds{Box().max, Box().min};
  for (std::size_t layer = 0; layer < contexts_.size(); ++layer) {
    for (const FeatureIndex key : features_in(rows.keys[shape], layer)) {
      const Box& box = contexts_[layer].extents[key].box;
      bounds.min = {std::max(bounds.min.x, box.min.x - margin_), std::max(bounds.min.y, box.min.y - margin_)};
      bounds.max = {std::min(bounds.max.x, box.max.x + margin_), std::min(bounds.max.y, box.max.y + margin_)};
    }
  }
  return !bounds.empty() && extent_.owns(bounds);
}

PartitionRows::Share PartitionRows::trace(std::size_t row, Fragments& out) const {
  const RowSet& rows = Access::row_set(rows_);
  const Subdivision& map = *rows.map;
  const Key key = rows.keys[rows.rows[row].key];
  const u32 shape = rows.rows[row].shape;
  if (are_crossings_ && !extent_.owns(map.dcel.position(VertexId{key.back()}))) return Share::none;
  if (are_crossings_ || is_whole(row)) {
    rows.trace(row, out.paths);
    return Share::whole;
  }
  const FeatureIndex feature = out.paths.add_feature();
  out.fallback = map.ordinates.fallback(key);
  FragmentCutter cutter(map, key, extent_, out);
  for (const u32 edge : rows.items(shape, 2)) cutter.cut_border(map.dcel.half_edges[HalfEdgeId{edge}].chain);
  const MergedLines merged = merge_lines(rows, row);
  for (const auto [begin, end, loop] : merged.lines)
    cutter.cut_line({merged.coordinates.data() + begin, end - begin}, merged.arrivals.data() + begin, loop);
  for (const Coordinate& coordinate : trace_points(rows, row)) cutter.cut_point(coordinate);
  if (out.paths.path_count(feature) > 0) return Share::fragment;
  out.paths.pop_feature();
  return Share::none;
}

std::vector<Weight> PartitionRows::weights(std::size_t row) const {
  std::vector<Weight> owned = Access::row_set(rows_).weights(row);
  std::erase_if(owned, [&](const Weight& weight) { return !extent_.owns(weight.segment.from); });
  return owned;
}

Partition::Partition(std::span<const Layer> layers, std::span<const LayerContext> contexts,
                     const PartitionExtent& extent, const OverlayOptions& options)
    : contexts_(contexts), extent_(extent), margin_(partition_margin(options, layers.size())) {
  const auto box_of = [&](std::size_t layer, FeatureIndex key) { return contexts[layer].extents[key].box; };
  Subdivision map = subdivide(layers, options, {}, extent, box_of);
  if (!map.precedence.empty()) {
    map.for_paths([&](u32 path, u32 place) {
      const PathInfo& info = map.dcel.noded.paths.info[path];
      const LayerContext& context = contexts[info.layer];
      map.precedence[path] = context.precedence[context.first_paths[info.feature] + place];
    });
  }
  for (std::size_t layer = 0; layer < map.ordinates.ranges.size(); ++layer) {
    Array<OrdinateRange>& ranges = map.ordinates.ranges[layer];
    for (std::size_t key = 0; key < ranges.size(); ++key) ranges[key] = contexts[layer].extents[key].range;
  }
  map_ = std::make_shared<const Subdivision>(std::move(map));
}

PartitionRows Partition::rows_of(Rows rows) const {
  PartitionRows result;
  result.rows_ = std::move(rows);
  result.extent_ = extent_;
  result.margin_ = margin_;
  result.contexts_ = contexts_;
  return result;
}

PartitionRows Partition::select(const Selection& selection, const Control& control) const {
  return select(Rule(selection.operation, map_->layers.size()), selection, control);
}

PartitionRows Partition::select(const Rule& rule, const Selection& selection, const Control& control) const {
  return rows_of(select_rows(map_, rule, selection, control));
}

PartitionRows Partition::crossings(bool paired, const Control& control) const {
  PartitionRows rows =
      rows_of(found_rows(map_, control, [&](Workers& workers, std::vector<SelectedElements>& selected) {
        find_crossings(*map_, paired, workers, selected);
      }));
  rows.are_crossings_ = true;
  return rows;
}

// What is unbounded here may be enclosed in the whole map, so the outer void is a region too.
PartitionRows Partition::gaps(const Control& control) const {
  PartitionRows rows =
      rows_of(found_rows(map_, control, [&](Workers& workers, std::vector<SelectedElements>& selected) {
        find_regions(*map_, find_gaps(*map_, number(FaceId::outer)), workers, selected);
      }));
  rows.regions_ = true;
  return rows;
}

// An edge with one face on both sides may part two in the whole map, if that face leaves the partition's
// extent. So such faces give all their edges, as one region.
PartitionRows Partition::faces(const Control& control) const {
  const Dcel& dcel = map_->dcel;
  PartitionRows rows =
      rows_of(found_rows(map_, control, [&](Workers& workers, std::vector<SelectedElements>& selected) {
        Array<u32, FaceId> enclosed(dcel.face_count(), no<>);
        workers.for_each(dcel.face_count() - 1, 4096, [&](std::size_t i) {
          const FaceId face{static_cast<u32>(i + 1)};
          const auto owned = [&](HalfEdgeId edge) { return owns_edge(extent_, dcel, edge); };
          if (std::ranges::all_of(dcel.borders[face], owned)) enclosed[face] = number(face);
        });
        find_regions(*map_, enclosed, workers, selected);
        gather_selected(2, dcel.half_edges.size(), workers, selected,
                        [&](u32 begin, u32 end, SelectedElements& found) {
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

std::vector<FeatureFlags> Partition::feature_flags() const {
  std::vector<FeatureFlags> all;
  for (std::size_t layer = 0; layer < map_->layers.size(); ++layer) {
    for (FeatureIndex feature = 0; feature < map_->layers[layer].features; ++feature)
      all.push_back({feature, static_cast<std::uint16_t>(layer), map_->flags.bits[layer][feature]});
  }
  return all;
}

std::vector<RingTouch> Partition::ring_touches() const {
  if (extent_.is_everything()) return {};
  Array<u32> places;
  map_->for_paths([&](u32, u32 place) { places.push_back(place); });
  std::vector<RingTouch> all;
  for (u32 layer = 0; layer < map_->layers.size(); ++layer) {
    for (const auto& [paths] : map_->flags.touches[layer])
      all.push_back(
          {layer, map_->dcel.noded.paths.info[paths[0]].feature, {places[paths[0]], places[paths[1]]}});
  }
  return all;
}

std::vector<PartFate> Partition::part_fates() const {
  Array<u32> places;
  map_->for_paths([&](u32, u32 place) { places.push_back(place); });
  std::vector<PartFate> all = map_->flags.fates;
  for (PartFate& fate : all) fate.path = places[fate.path];
  return all;
}

}  // namespace overlace::detail
