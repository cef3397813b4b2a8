#include "tracing/merged_lines.hpp"

namespace overlace::detail {
namespace {

// Stacked rows share one shape, whose lines and points may be those of another feature at the same place.
bool stands_in(const PathInfo& path, Key key) {
  const std::span<const FeatureIndex> own = features_in(key, path.layer);
  return own.size() == 1 && own[0] != path.key;
}

// Adds the item or, in place of a stand-in, the edge uses of the row's own line: they have its direction,
// Z and M.
void add_own_uses(const Dcel& dcel, Key key, u32 item, Array<u32>& items) {
  const std::size_t before = items.size();
  if (!(item & touch_bit)) {
    const EdgeUse& use = dcel.uses[item];
    const PathInfo& lead = dcel.noded.paths.info[use.path];
    if (stands_in(lead, key)) {
      for (const DirectedUse side : dcel.uses_on[use.along]) {
        const PathInfo& path = dcel.info(side);
        if (path.kind == PathKind::line && path.layer == lead.layer && !stands_in(path, key))
          items.push_back(side.use());
      }
    }
  }
  if (items.size() == before) items.push_back(item);
}

class LineMerger {
 public:
  LineMerger(const Subdivision& map, Key key, std::span<const u32> items)
      : map_(map), key_(key), dcel_(map.dcel) {
    items_.reserve(items.size());
    for (const u32 item : items) add_own_uses(dcel_, key, item, items_);
    sort_unique(items_);
    links_.assign(items_.size(), Link{});
  }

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
        link(i, first);
    }
  }

  // Where one line of a group, or one touch, ends and just one other begins.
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
        link(ends[first].item, ends[first + 1].item);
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
      // Repeats belong to the line that arrives; one that was cut there leaves with the last of them.
      const auto add_at = [&](u32 offset, bool cut_here = false) {
        Coordinate coordinate =
            map_.coordinate(key_, dcel_.noded.vertices[offset], is_touch(i) ? no<> : offset);
        for (const Repeat& repeat :
             is_touch(i) ? std::span<const Repeat>() : dcel_.noded.repeats_at(offset)) {
          if (!cut_here) add(coordinate);
          if (!std::isnan(repeat.z)) coordinate.values[0] = repeat.z;
          if (!std::isnan(repeat.m)) coordinate.values[1] = repeat.m;
        }
        add(coordinate);
      };
      const Chain way = chain(i);
      if (starts_path(i)) add(map_.coordinate(key_, dcel_.noded.vertices[way.first], way.first));
      if (starts_path(i) || (i == first && !loop)) add_at(way.first, !starts_path(i));
      for (u32 offset = way.first; offset != way.last;) add_at(offset += way.step());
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

MergedLines merge_lines(const Subdivision& map, Key key, std::span<const u32> items) {
  return LineMerger(map, key, items).trace();
}

Array<Coordinate> trace_points(const Subdivision& map, Key key, std::span<const u32> items) {
  const Noded& noded = map.dcel.noded;
  const auto vertex = [&](u32 item) {
    return item & touch_bit ? map.dcel.noded_vertex[VertexId{item ^ touch_bit}]
                            : noded.vertices[noded.paths.starts[item]];
  };
  Array<u32> sorted;
  sorted.append(items);
  std::sort(sorted.begin(), sorted.end(), [&](u32 a, u32 b) {
    return std::pair(noded.positions[vertex(a)], a) < std::pair(noded.positions[vertex(b)], b);
  });
  Array<Coordinate> coordinates;
  for (const u32 item : sorted) {
    const bool is_own = !(item & touch_bit) && !stands_in(noded.paths.info[item], key);
    coordinates.push_back(map.coordinate(key, vertex(item), is_own ? noded.paths.starts[item] : no<>));
  }
  return coordinates;
}

}  // namespace overlace::detail
