#include "tracing/merged_lines.hpp"

#include <cmath>

#include "selection/own_items.hpp"

namespace overlace::detail {
namespace {

// Calls visit(coordinate) for a vertex of one of the row's own lines, and for each repeat of it.
template <class Visit>
void for_repeats(const Subdivision& map, Key key, u32 offset, const Visit& visit) {
  const Noded& noded = map.dcel.noded;
  Coordinate coordinate = map.coordinate(key, noded.vertices[offset], offset);
  visit(coordinate);
  for (const Repeat& repeat : noded.repeats_at(offset)) {
    if (!std::isnan(repeat.z)) coordinate.values[0] = repeat.z;
    if (!std::isnan(repeat.m)) coordinate.values[1] = repeat.m;
    visit(coordinate);
  }
}

class LineMerger {
 public:
  LineMerger(const Subdivision& map, Key key, Array<u32> items)
      : map_(map), key_(key), dcel_(map.dcel), items_(std::move(items)), links_(items_.size(), Link{}) {}

  MergedLines trace() {
    link_along_paths();
    link_loose_ends();
    for (u32 i = 0; i < items_.size(); ++i)
      if (!links_[i].continues) follow(i, false);
    for (u32 i = 0; i < items_.size(); ++i)
      if (!links_[i].taken) follow(i, true);
    return std::move(out_);
  }

 private:
  struct Link {
    u32 next = no<>;
    bool continues = false, taken = false;
  };

  bool is_touch(u32 i) const { return items_[i] & touch_bit; }
  HalfEdgeId edge(u32 i) const {
    return is_touch(i) ? HalfEdgeId{items_[i] ^ touch_bit} : dcel_.uses[items_[i]].along;
  }
  Chain chain(u32 i) const {
    return is_touch(i) ? dcel_.half_edges[edge(i)].chain : dcel_.uses[items_[i]].chain;
  }
  u32 path(u32 i) const { return dcel_.uses[items_[i]].path; }
  bool starts_path(u32 i) const { return !is_touch(i) && items_[i] == dcel_.use_starts[path(i)]; }
  // A touch and a mask's line only give the way. The values along it are those of the row's own features.
  bool is_own(u32 i) const { return !is_touch(i) && is_source(dcel_.noded.paths.info[path(i)], key_); }

  // Calls visit(coordinate) for a vertex of an item, and for each repeat of it.
  template <class Visit>
  void for_coordinates(u32 i, u32 offset, const Visit& visit) const {
    if (is_own(i)) return for_repeats(map_, key_, offset, visit);
    visit(map_.coordinate(key_, dcel_.noded.vertices[offset]));
  }
  Coordinate first_at(u32 i, u32 offset) const {
    return map_.coordinate(key_, dcel_.noded.vertices[offset], is_own(i) ? offset : no<>);
  }
  Coordinate last_at(u32 i, u32 offset) const {
    Coordinate last{};
    for_coordinates(i, offset, [&](const Coordinate& coordinate) { last = coordinate; });
    return last;
  }
  // The repeats of a vertex belong to the line that arrives, so one that was cut there leaves with the last.
  Coordinate start_of(u32 i) const {
    return starts_path(i) ? first_at(i, chain(i).first) : last_at(i, chain(i).first);
  }

  // Ends that meet in plan but differ in Z or M, as those of a spiral ramp do, are not joined.
  void link_if_level(u32 from, u32 to) {
    const Ordinates end = last_at(from, chain(from).last).values, start = start_of(to).values;
    if (!std::islessgreater(end[0], start[0]) && !std::islessgreater(end[1], start[1])) link(from, to);
  }
  void link(u32 from, u32 to) {
    links_[from].next = to;
    links_[to].continues = true;
  }

  void link_along_paths() {
    u32 first = 0;  // of this path's items
    for (u32 i = 0; i < items_.size() && !is_touch(i); ++i) {
      if (path(i) != path(first)) first = i;
      if (i > first && items_[i] == items_[i - 1] + 1) link(i - 1, i);
      const bool ends_path = items_[i] + 1 == dcel_.use_starts[path(i) + 1];
      if (ends_path && starts_path(first) && dcel_.target(edge(i)) == dcel_.origin(edge(first)))
        link_if_level(i, first);
    }
  }

  // Joins the lines of a group, and touches, where one ends and exactly one other begins.
  void link_loose_ends() {
    struct End {
      VertexId vertex;
      bool begins;
      u32 item;
    };
    Array<End> ends;
    for (u32 i = 0; i < items_.size(); ++i) {
      if (!is_touch(i) && !map_.layers[dcel_.noded.paths.info[path(i)].layer].grouped) continue;
      if (links_[i].next == no<>) ends.push_back({dcel_.target(edge(i)), false, i});
      if (!links_[i].continues) ends.push_back({dcel_.origin(edge(i)), true, i});
    }
    std::sort(ends.begin(), ends.end(),
              [](End a, End b) { return std::pair(a.vertex, a.begins) < std::pair(b.vertex, b.begins); });
    for (std::size_t first = 0, last = 0; first < ends.size(); first = last) {
      while (last < ends.size() && ends[last].vertex == ends[first].vertex) ++last;
      if (last - first == 2 && !ends[first].begins && ends[first + 1].begins &&
          is_touch(ends[first].item) == is_touch(ends[first + 1].item))
        link_if_level(ends[first].item, ends[first + 1].item);
    }
  }

  void follow(u32 first, bool loop) {
    const auto begin = static_cast<u32>(out_.coordinates.size());
    for (u32 i = first; i != no<> && !links_[i].taken; i = links_[i].next) {
      links_[i].taken = true;
      const auto add = [&](const Coordinate& coordinate) {
        out_.coordinates.push_back(coordinate);
        out_.arrivals.push_back(items_[i]);
      };
      const Chain way = chain(i);
      if (starts_path(i) || (i == first && !loop)) add(start_of(i));
      if (starts_path(i)) for_coordinates(i, way.first, add);
      for (u32 offset = way.first; offset != way.last;) for_coordinates(i, offset += way.step(), add);
    }
    out_.lines.push_back({begin, static_cast<u32>(out_.coordinates.size()), loop});
  }

  const Subdivision& map_;
  Key key_;
  const Dcel& dcel_;
  Array<u32> items_;
  Array<Link> links_;
  MergedLines out_;
};

}  // namespace

MergedLines merge_lines(const RowSet& set, std::size_t row) {
  const Subdivision& map = *set.map;
  const Noded& noded = map.dcel.noded;
  const Key key = set.keys[set.rows[row].key];
  MergedLines merged = LineMerger(map, key, own_items(set, row, 1)).trace();
  if (noded.repeats.empty()) return merged;
  for (const u32 item : own_items(set, row, 0)) {
    if (!is_own_vertical(noded, key, item)) continue;
    const auto begin = static_cast<u32>(merged.coordinates.size());
    for_repeats(map, key, noded.paths.starts[item], [&](const Coordinate& coordinate) {
      merged.coordinates.push_back(coordinate);
      merged.arrivals.push_back(item);
    });
    merged.lines.push_back({begin, static_cast<u32>(merged.coordinates.size()), false});
  }
  return merged;
}

Array<Coordinate> trace_points(const RowSet& set, std::size_t row) {
  const Subdivision& map = *set.map;
  const Noded& noded = map.dcel.noded;
  const Key key = set.keys[set.rows[row].key];
  const auto vertex = [&](u32 item) {
    return item & touch_bit ? map.dcel.noded_vertex[VertexId{item ^ touch_bit}]
                            : noded.vertices[noded.paths.starts[item]];
  };
  Array<u32> sorted = own_items(set, row, 0);
  std::sort(sorted.begin(), sorted.end(), [&](u32 a, u32 b) {
    return std::pair(noded.positions[vertex(a)], a) < std::pair(noded.positions[vertex(b)], b);
  });
  Array<Coordinate> coordinates;
  for (const u32 item : sorted) {
    if (is_own_vertical(noded, key, item)) continue;
    const bool is_own = !(item & touch_bit) && is_source(noded.paths.info[item], key);
    coordinates.push_back(map.coordinate(key, vertex(item), is_own ? noded.paths.starts[item] : no<>));
  }
  return coordinates;
}

}  // namespace overlace::detail
