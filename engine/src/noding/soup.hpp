// The paths of all layers in one set of arrays, before and after noding.
#pragma once
#include "kernel/array.hpp"
#include "overlace/geometry.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace::detail {

struct PathInfo {
  FeatureIndex feature;
  FeatureIndex key;  // what labels call it: its group, or else the feature
  u32 shell;         // for a ring, the path that is its polygon's shell
  std::uint16_t layer;
  PathKind kind;

  bool is_ring() const { return kind >= PathKind::shell; }
};

// Z and M for each offset, where the input has them.
struct OrdinateColumns {
  Array<double> z, m;
  Array<std::uint8_t> given;  // 0 at inserted vertices, whose values are interpolated

  bool present() const { return !given.empty(); }
  void resize_like(const OrdinateColumns& other, std::size_t size);
  void copy(std::size_t to, const OrdinateColumns& source, std::size_t from);
  // The values at `point`, on or beside the segment that joins the source's offsets from and from + 1.
  void interpolate(std::size_t to, const OrdinateColumns& source, std::size_t from, Segment segment,
                   Point point);
};

// Layer after layer, each feature's paths together. Rings repeat their first vertex.
struct Paths {
  Array<PathInfo> info;
  Array<u32> starts;  // path i holds the offsets from starts[i] up to starts[i + 1]
  OrdinateColumns ordinates;

  std::size_t size() const { return info.size(); }
  u32 path_at(u32 offset) const {
    return static_cast<u32>(std::upper_bound(starts.begin(), starts.end(), offset) - starts.begin() - 1);
  }
  u32 first_of(std::size_t layer) const {
    const auto earlier = [&](const PathInfo& path) { return path.layer < layer; };
    return static_cast<u32>(std::partition_point(info.begin(), info.end(), earlier) - info.begin());
  }
  // Calls body(begin, end) on ranges of paths that hold about the same number of vertices.
  template <class Body>
  void for_ranges(Workers& workers, const Body& body) const {
    const auto first_from = [&](std::size_t offset) {
      return static_cast<u32>(std::lower_bound(starts.begin(), starts.end(), offset) - starts.begin());
    };
    workers.for_blocks(starts.back(), 1 << 14,
                       [&](std::size_t begin, std::size_t end) { body(first_from(begin), first_from(end)); });
  }
  template <class Body>
  void for_each(Workers& workers, const Body& body) const {
    for_ranges(workers, [&](u32 begin, u32 end) {
      for (u32 path = begin; path < end; ++path) body(path);
    });
  }
};

struct Soup {
  Paths paths;
  Array<Point> points;  // by offset
};

// A further vertex of a line in the same place, with another Z or M: a drop, or a halt on a track.
struct Repeat {
  u32 offset;
  double z, m;
};

// Paths whose segments are equal or meet only at their ends. A vertex has one id wherever it occurs,
// and no path repeats a vertex at once; ids are sparse.
struct Noded {
  Paths paths;
  Array<u32> vertices;            // by offset
  Array<Point> positions;         // by vertex id
  Array<std::uint8_t> junctions;  // by vertex id: set wherever paths meet, part, end or turn back
  Array<Repeat> repeats;          // in the input's order

  Point at(u32 offset) const { return positions[vertices[offset]]; }
  std::span<const Repeat> repeats_at(u32 offset) const {
    const Repeat* first = std::partition_point(repeats.begin(), repeats.end(),
                                               [&](const Repeat& r) { return r.offset < offset; });
    return {first, std::find_if(first, repeats.end(), [&](const Repeat& r) { return r.offset != offset; })};
  }
  // Whether a path is a line that stays in one place while its Z or M changes, as a borehole does.
  bool is_vertical(u32 path) const {
    const u32 first = paths.starts[path];
    return paths.info[path].kind == PathKind::line && paths.starts[path + 1] == first + 1 &&
           !repeats_at(first).empty();
  }
};

// The features of large layers are put in an order that keeps neighbours close in memory.
Soup gather(std::span<const Layer> layers, std::span<const std::vector<FeatureIndex>> groups,
            Workers& workers);

}  // namespace overlace::detail
