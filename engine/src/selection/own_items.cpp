#include "selection/own_items.hpp"

namespace overlace::detail {
namespace {

// The lines on one edge or the points on one vertex. They are in the order of their paths, so those of one
// feature can be found by bisection, however many features lie there.
class SharedPlace {
 public:
  SharedPlace(const Subdivision& map, std::size_t dimension, u32 item)
      : map_(map), dcel_(map.dcel), is_line_(dimension == 1), item_(item) {}

  const PathInfo& lead() const { return dcel_.noded.paths.info[path_of(item_)]; }

  // Appends the items of a feature. A group holds a place once, so it gets at most one.
  void add_items(std::size_t layer, FeatureIndex key, Array<u32>& items) const {
    const Paths& paths = dcel_.noded.paths;
    const bool grouped = map_.layers[layer].grouped;
    const PathRange range = grouped ? PathRange{paths.first_of(layer), paths.first_of(layer + 1)}
                                    : map_.feature_paths[layer][key];
    const auto add = [&](u32 item) {
      const PathInfo& info = paths.info[path_of(item)];
      if (info.is_ring() || info.key != key) return false;
      items.push_back(item);
      return grouped;
    };
    if (is_line_) {
      const std::span<const DirectedUse> uses = dcel_.uses_on[dcel_.uses[item_].along];
      for (auto each = std::ranges::lower_bound(uses, dcel_.use_starts[range.first], {}, &DirectedUse::use);
           each != uses.end() && each->use() < dcel_.use_starts[range.end]; ++each)
        if (add(each->use())) return;
      return;
    }
    // Vertices are numbered in the order of their noded vertices, by which the points are thus sorted too.
    const auto place_of = [&](const Dcel::PointPath& point) {
      return std::pair(dcel_.noded_vertex[point.vertex], point.path);
    };
    const u32 vertex = dcel_.noded.vertices[paths.starts[item_]];
    for (auto each =
             std::ranges::lower_bound(dcel_.point_paths, std::pair(vertex, range.first), {}, place_of);
         each != dcel_.point_paths.end() && place_of(*each) < std::pair(vertex, range.end); ++each)
      if (add(each->path)) return;
  }

  void add_weights(u32 layer, u32 position, double factor, std::vector<Weight>& weights) const {
    const Noded& noded = dcel_.noded;
    if (!is_line_) {
      const Point point = noded.at(noded.paths.starts[item_]);
      return weights.push_back({{point, point}, layer, position, factor});
    }
    const Chain chain = dcel_.uses[item_].chain;
    for (u32 offset = chain.first; offset != chain.last; ++offset) {
      const Point a = noded.at(offset), b = noded.at(offset + 1);
      weights.push_back({{std::min(a, b), std::max(a, b)}, layer, position, factor});
    }
  }

  // Equal for all items in this place.
  u32 id() const {
    if (!is_line_) return dcel_.noded.vertices[dcel_.noded.paths.starts[item_]];
    const HalfEdgeId edge = dcel_.uses[item_].along;
    return number(std::min(edge, dcel_.twin(edge)));
  }

 private:
  u32 path_of(u32 item) const { return is_line_ ? dcel_.uses[item].path : item; }

  const Subdivision& map_;
  const Dcel& dcel_;
  bool is_line_;
  u32 item_;
};

// One of the items for each place that they lie in, without the touches.
Array<u32> one_for_each_place(const Subdivision& map, std::size_t dimension, Array<u32> items) {
  const auto place = [&](u32 item) { return SharedPlace(map, dimension, item).id(); };
  items.truncate(std::remove_if(items.begin(), items.end(), [](u32 item) { return item & touch_bit; }));
  std::ranges::sort(items, {}, place);
  items.truncate(std::unique(items.begin(), items.end(), [&](u32 a, u32 b) { return place(a) == place(b); }));
  return items;
}

}  // namespace

Array<u32> own_items(const RowSet& set, std::size_t row, std::size_t dimension) {
  const Key key = set.keys[set.rows[row].key];
  Array<u32> items, stand_ins;
  for (const u32 item : set.items(set.rows[row].shape, dimension)) {
    const auto stands_in = [&](const PathInfo& lead) {
      const std::span<const FeatureIndex> own = features_in(key, lead.layer);
      return own.size() == 1 && own[0] != lead.key;
    };
    (!(item & touch_bit) && stands_in(SharedPlace(*set.map, dimension, item).lead()) ? stand_ins : items)
        .push_back(item);
  }
  for (const u32 item : one_for_each_place(*set.map, dimension, std::move(stand_ins))) {
    const SharedPlace place(*set.map, dimension, item);
    const std::size_t before = items.size(), layer = place.lead().layer;
    place.add_items(layer, features_in(key, layer)[0], items);
    // The row's feature may only cover the place, as a polygon does.
    if (items.size() == before) items.push_back(item);
  }
  sort_unique(items);
  return items;
}

std::vector<Weight> RowSet::weights(std::size_t row) const {
  if (stored_weights) return stored_weights(row);
  std::vector<Weight> found;
  if (!map->has_retraced_places) return found;
  const Key key = keys[rows[row].key];
  Array<u32> passes;
  for (const std::size_t dimension : {0, 1}) {
    for (const u32 item : one_for_each_place(*map, dimension, own_items(*this, row, dimension))) {
      const SharedPlace place(*map, dimension, item);
      const auto count = [&](std::size_t layer, FeatureIndex feature) {
        if (map->layers[layer].grouped) return 1.0;
        passes.clear();
        place.add_items(layer, feature, passes);
        return static_cast<double>(passes.size());
      };
      const double drawn = is_source(place.lead(), key) ? count(place.lead().layer, place.lead().key) : 1;
      for (u32 layer = 0; layer < map->layers.size(); ++layer) {
        const std::span<const FeatureIndex> features = features_in(key, layer);
        for (u32 position = 0; position < features.size(); ++position) {
          const double own = count(layer, features[position]);
          if (own > 0 && own != drawn) place.add_weights(layer, position, own / drawn, found);
        }
      }
    }
  }
  std::ranges::sort(found);
  return found;
}

bool has_retraced_places(const Dcel& dcel) {
  const auto same_feature = [](const PathInfo& a, const PathInfo& b) {
    return a.layer == b.layer && a.feature == b.feature;
  };
  const Array<PathInfo>& infos = dcel.noded.paths.info;
  for (std::size_t i = 1; i < dcel.point_paths.size(); ++i) {
    const Dcel::PointPath a = dcel.point_paths[i - 1], b = dcel.point_paths[i];
    if (a.vertex == b.vertex && same_feature(infos[a.path], infos[b.path])) return true;
  }
  // The paths of a feature are consecutive, so it is enough to remember the last line on each edge.
  Array<u32, HalfEdgeId> last_line(dcel.half_edges.size(), no<>);
  for (const EdgeUse& use : dcel.uses) {
    if (infos[use.path].is_ring()) continue;
    const u32 earlier = std::exchange(last_line[std::min(use.along, dcel.twin(use.along))], use.path);
    if (earlier != no<> && same_feature(infos[earlier], infos[use.path])) return true;
  }
  return false;
}

}  // namespace overlace::detail
