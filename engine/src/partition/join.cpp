// Joins fragments. Borders become the edges of a small DCEL of their own, and are traced as any others.
#include <tuple>

#include "dcel/rings.hpp"
#include "overlace/internal/fragments.hpp"
#include "overlace/internal/predicates.hpp"
#include "selection/row_set.hpp"

namespace overlace::detail {
namespace {

Coordinate coordinate_of(const Path& path, std::size_t i) {
  return {
      path.points[i],
      {path.z.empty() ? unknown_ordinates[0] : path.z[i], path.m.empty() ? unknown_ordinates[1] : path.m[i]}};
}

std::vector<Path> paths_of_kind(const Layer& layer, PathKind kind) {
  std::vector<Path> paths;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i)
      if (const Path path = layer.path(feature, i); path.kind == kind) paths.push_back(path);
  }
  return paths;
}

void check_fit(bool fits) {
  if (!fits) throw std::logic_error("the parts of a row do not fit together; please report this");
}

class JoinedBorders {
 public:
  // Stretches meet only at their ends, unless they are `two_sided`: then two may run against each other.
  JoinedBorders(const Layer& fragments, bool two_sided) {
    Noded& noded = dcel_.noded;
    Array<u32> shared;
    const auto add_stretch = [&](const Path& path) {
      const auto first = static_cast<u32>(noded.positions.size());
      noded.paths.info.push_back({0, 0, no<>, 0, PathKind::line});
      noded.paths.starts.push_back(first);
      noded.positions.append(path.points);
      for (u32 i = 0; i < path.points.size(); ++i) {
        const bool is_end = i == 0 || i + 1 == path.points.size();
        noded.vertices.push_back(first + i);
        noded.junctions.push_back(is_end);
        if (is_end || two_sided) shared.push_back(first + i);
        if (!path.z.empty() || !path.m.empty()) values_.push_back(coordinate_of(path, i).values);
      }
    };
    check_id_range(fragments.points().size(), "vertices in a row");
    noded.positions.reserve(fragments.points().size());
    std::ranges::for_each(paths_of_kind(fragments, PathKind::shell), add_stretch);
    noded.paths.starts.push_back(static_cast<u32>(noded.positions.size()));
    unite(shared);
    // The last point of a stretch may be foreign, and only its owner knows its Z and M for sure.
    for (std::size_t path = 0; path < noded.paths.size() && !values_.empty(); ++path) {
      for (u32 offset = noded.paths.starts[path]; offset + 1 < noded.paths.starts[path + 1]; ++offset)
        values_[noded.vertices[offset]] = values_[offset];
    }
    build_edges(dcel_, alone_);
  }

  void write_all(ShapeWriter& writer) {
    Array<HalfEdgeId> border;
    Array<int, VertexId> balance(dcel_.noded_vertex.size(), 0);
    for (const EdgeUse& use : dcel_.uses) {
      border.push_back(use.along);
      ++balance[dcel_.origin(use.along)];
      --balance[dcel_.target(use.along)];
    }
    check_fit(std::ranges::all_of(balance, [](int surplus) { return surplus == 0; }));
    std::sort(border.begin(), border.end());
    write(border, writer);
  }

  void write_faces(ShapeWriter& writer, Layer& out) {
    build_faces(dcel_, alone_);
    Lists<HalfEdgeId, FaceId> borders(dcel_.face_count(), [&](const auto& add) {
      for (const EdgeUse& use : dcel_.uses) add(dcel_.faces[use.along], use.along);
    });
    for (u32 face = number(FaceId::outer) + 1; face < dcel_.face_count(); ++face) {
      std::span<HalfEdgeId> border = borders[FaceId{face}];
      check_fit(border.empty() || border.size() == dcel_.borders.length(FaceId{face}));
      const auto dangles = [&](HalfEdgeId edge) { return dcel_.faces[dcel_.twin(edge)] == FaceId{face}; };
      border = {border.begin(), std::remove_if(border.begin(), border.end(), dangles)};
      if (border.empty()) continue;
      std::ranges::sort(border);
      out.add_feature();
      write(border, writer);
    }
  }

 private:
  // Gives equal points one vertex.
  void unite(Array<u32>& offsets) {
    Noded& noded = dcel_.noded;
    std::sort(offsets.begin(), offsets.end(),
              [&](u32 a, u32 b) { return before(noded.positions[a], noded.positions[b]); });
    for (std::size_t i = 1, first = 0; i < offsets.size(); ++i) {
      if (noded.positions[offsets[i]] != noded.positions[offsets[first]]) {
        first = i;
        continue;
      }
      noded.vertices[offsets[i]] = offsets[first];
      noded.junctions[offsets[first]] |= std::exchange(noded.junctions[offsets[i]], 0);
    }
  }

  void write(std::span<const HalfEdgeId> border, ShapeWriter& writer) {
    const Rings traced = trace_rings(dcel_, border, alone_);
    Array<Coordinate> coordinates;
    for (const Rings::Ring& ring : traced.rings) {
      coordinates.resize(ring.end - ring.begin);
      for (u32 i = 0; i < coordinates.size(); ++i) {
        const u32 vertex = traced.vertices[ring.begin + i];
        coordinates[i] = {dcel_.noded.positions[vertex],
                          values_.empty() ? unknown_ordinates : values_[vertex]};
      }
      writer.write(ring.kind, coordinates);
    }
  }

  Workers alone_{{.threads = 1}};
  Dcel dcel_;
  Array<Ordinates> values_;
};

// For each stretch the one that continues it, or no<>. All repeats of a segment that leaves a partition
// come from one partition, and all that enter from another; both order them alike.
Array<u32> link_stretches(std::span<const Path> lines, std::span<const Fragments::Passage> passages) {
  using Crossing = std::tuple<Segment, u32, u32>;
  std::vector<Crossing> exits, entries;
  for (u32 i = 0; i < lines.size(); ++i) {
    const std::span<const Point> points = lines[i].points;
    if (passages[i].entry != no<>) entries.push_back({{points[0], points[1]}, passages[i].entry, i});
    if (passages[i].exit != no<>)
      exits.push_back({{points[points.size() - 2], points.back()}, passages[i].exit, i});
  }
  check_fit(exits.size() == entries.size());
  std::ranges::sort(exits);
  std::ranges::sort(entries);
  Array<u32> next(lines.size(), no<>);
  for (std::size_t i = 0; i < exits.size(); ++i) {
    check_fit(std::get<0>(exits[i]) == std::get<0>(entries[i]));
    next[std::get<2>(exits[i])] = std::get<2>(entries[i]);
  }
  return next;
}

MergedLines join_lines(const Fragments& fragments) {
  const std::vector<Path> lines = paths_of_kind(fragments.paths, PathKind::line);
  const std::span<const Fragments::Passage> passages = fragments.passages;
  const Array<u32> next = link_stretches(lines, passages);
  Array<std::uint8_t> taken(lines.size(), 0);
  MergedLines merged;
  const auto follow = [&](u32 first, bool loop) {
    const auto begin = static_cast<u32>(merged.coordinates.size());
    for (u32 i = first; i != no<> && !std::exchange(taken[i], 1); i = next[i]) {
      const std::size_t end = lines[i].points.size() - (passages[i].exit != no<>);
      for (std::size_t at = passages[i].entry != no<>; at < end; ++at)
        merged.coordinates.push_back(coordinate_of(lines[i], at));
    }
    merged.lines.push_back({begin, static_cast<u32>(merged.coordinates.size()), loop});
  };
  for (u32 i = 0; i < lines.size(); ++i)
    if (passages[i].entry == no<>) follow(i, passages[i].is_loop);
  for (u32 i = 0; i < lines.size(); ++i)
    if (!taken[i]) follow(i, true);
  return merged;
}

}  // namespace

void join_row(const Fragments& fragments, Layer& out) {
  // Regrowing would hold a huge row twice.
  if (const std::size_t points = fragments.paths.points().size(); points > 2 * out.points().size())
    out.reserve(out.points().size() + points);
  out.add_feature();
  ShapeWriter writer(fragments.paths.has_z(), fragments.paths.has_m(), fragments.fallback, out);
  JoinedBorders(fragments.paths, false).write_all(writer);
  writer.write_lines(join_lines(fragments));
  std::vector<Path> points = paths_of_kind(fragments.paths, PathKind::point);
  std::ranges::stable_sort(points, {}, [](const Path& path) { return path.points[0]; });
  for (const Path& point : points) writer.write(PathKind::point, std::array{coordinate_of(point, 0)});
}

void join_regions(const Fragments& fragments, Layer& out) {
  ShapeWriter writer(fragments.paths.has_z(), fragments.paths.has_m(), fragments.fallback, out);
  JoinedBorders(fragments.paths, true).write_faces(writer, out);
}

Rows stored_rows(std::size_t count, const std::function<Key(std::size_t)>& key_of, unsigned dimensions,
                 std::function<void(std::size_t, Layer&)> trace,
                 std::function<std::vector<Weight>(std::size_t)> weights) {
  auto set = std::make_shared<RowSet>();
  set->keys.reserve(count);
  for (std::size_t row = 0; row < count; ++row) set->rows.push_back({set->keys.intern(key_of(row)), no<>});
  set->dimensions = dimensions;
  set->trace_stored = std::move(trace);
  set->stored_weights = std::move(weights);
  return Access::rows(std::move(set));
}

}  // namespace overlace::detail
