// The public simplify(). The layer is noded, so that a shared border is one edge and is thinned once. Each
// path is then written without the vertices that went. thinning.cpp has the method.
#include "borders/thinning.hpp"
#include "dcel/rings.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlace/internal/progress.hpp"

#include "tracing/merged_lines.hpp"

namespace overlace {
namespace detail {
namespace {

// Closes a ring, and gives it the direction and start of a result's.
void close_in_result_form(PathKind kind, Array<Coordinate>& ring) {
  std::rotate(ring.begin(), std::ranges::min_element(ring, {}, &Coordinate::point), ring.end());
  const bool anticlockwise = ring.size() > 2 && orient(ring[0].point, ring[1].point, ring.back().point) > 0;
  ring.push_back(ring[0]);
  if (anticlockwise != (kind == PathKind::shell)) std::ranges::reverse(ring);
}

class ThinnedWriter {
 public:
  ThinnedWriter(const Subdivision& map, const Layer& layer, const Array<std::uint8_t>& left_out, Layer& out)
      : map_(map), noded_(map.dcel.noded), layer_(layer), left_out_(left_out), out_(out) {}

  void add_feature(FeatureIndex feature, u32 first_path, bool repaired) {
    out_.add_feature();
    const u32 key[] = {1, feature};
    ShapeWriter writer = shape_writer(map_, key, out_);
    const auto paths = static_cast<u32>(layer_.path_count(feature));
    if (repaired) write_repaired(key, border_of(feature, first_path, paths), writer);
    for (u32 i = 0; i < paths; ++i) {
      const Path given = layer_.path(feature, i);
      if (repaired && given.kind >= PathKind::shell) continue;
      gather_path(key, first_path + i);
      if (given.kind == PathKind::point || kept_.size() < 2) {
        out_.add_path(given);
        continue;
      }
      if (given.kind != PathKind::line) close_in_result_form(given.kind, kept_);
      writer.write(given.kind, kept_);
    }
  }

 private:
  Array<HalfEdgeId> border_of(FeatureIndex feature, u32 first_path, u32 paths) const {
    const Dcel& dcel = map_.dcel;
    Array<HalfEdgeId> border;
    for (u32 use = dcel.use_starts[first_path]; use < dcel.use_starts[first_path + paths]; ++use)
      for (const HalfEdgeId edge : {dcel.uses[use].along, dcel.twin(dcel.uses[use].along)})
        if (map_.is_border_of(edge, 0, feature)) border.push_back(edge);
    sort_unique(border);
    return border;
  }

  void write_repaired(Key key, const Array<HalfEdgeId>& border, ShapeWriter& writer) {
    Workers alone(Control{.threads = 1});
    const Rings traced = trace_rings(map_.dcel, border, alone);
    for (const auto [begin, end, kind] : traced.rings) {
      kept_.clear();
      for (u32 at = begin; at + 1 < end; ++at)
        if (!left_out_[traced.vertices[at]]) kept_.push_back(map_.coordinate(key, traced.vertices[at]));
      close_in_result_form(kind, kept_);
      writer.write(kind, kept_);
    }
  }

  // A ring is left open.
  void gather_path(Key key, u32 path) {
    kept_.clear();
    const u32 begin = noded_.paths.starts[path], end = noded_.paths.starts[path + 1];
    const bool is_ring = noded_.paths.info[path].is_ring();
    for (u32 offset = begin; offset < end - is_ring; ++offset) {
      if (left_out_[noded_.vertices[offset]]) continue;
      Coordinate coordinate = map_.coordinate(key, noded_.vertices[offset], offset);
      kept_.push_back(coordinate);
      for (const Repeat& repeat : is_ring ? std::span<const Repeat>() : noded_.repeats_at(offset)) {
        if (!std::isnan(repeat.z)) coordinate.values[0] = repeat.z;
        if (!std::isnan(repeat.m)) coordinate.values[1] = repeat.m;
        kept_.push_back(coordinate);
      }
    }
  }

  const Subdivision& map_;
  const Noded& noded_;
  const Layer& layer_;
  const Array<std::uint8_t>& left_out_;
  Layer& out_;
  Array<Coordinate> kept_;
};

Layer write_features(const Subdivision& map, const Layer& layer, const Array<std::uint8_t>& left_out,
                     Workers& workers) {
  Array<u32> first_paths(layer.size(), 0);
  map.for_paths([&](u32 path, u32 place) {
    if (place == 0) first_paths[map.dcel.noded.paths.info[path].feature] = path;
  });
  const Array<std::uint8_t> repaired = features_remarked(map, Remark::Kind::repaired);
  const Array<std::uint8_t> collapsed = features_remarked(map, Remark::Kind::collapsed);

  constexpr std::size_t grain = 1024;
  std::vector<Layer> blocks(block_count(layer.size(), grain));
  workers.for_blocks(layer.size(), grain, [&](std::size_t begin, std::size_t end) {
    Layer& out = blocks[begin / grain];
    ThinnedWriter writer(map, layer, left_out, out);
    for (auto feature = static_cast<FeatureIndex>(begin); feature < end; ++feature) {
      if (collapsed[feature] && !repaired[feature]) {
        out.add_feature(layer, feature);
      } else {
        writer.add_feature(feature, first_paths[feature], repaired[feature]);
      }
    }
  });
  std::size_t points = 0;
  for (const Layer& block : blocks) points += block.points().size();
  Layer all;
  all.reserve(points);
  for (const Layer& block : blocks)
    for (FeatureIndex feature = 0; feature < block.size(); ++feature) all.add_feature(block, feature);
  return all;
}

std::vector<FeatureIndex> features_with(const Noded& noded, const Array<std::uint8_t>& marked_vertices) {
  Array<FeatureIndex> features;
  for (u32 path = 0; path < noded.paths.size(); ++path) {
    const u32* vertices = noded.vertices.data();
    if (std::any_of(vertices + noded.paths.starts[path], vertices + noded.paths.starts[path + 1],
                    [&](u32 vertex) { return marked_vertices[vertex]; }))
      features.push_back(noded.paths.info[path].feature);
  }
  sort_unique(features);
  return {features.begin(), features.end()};
}

}  // namespace
}  // namespace detail

Simplified simplify(const Layer& layer, const SimplifyOptions& options) {
  using namespace detail;
  if (!(options.distance >= 0) || std::isinf(options.distance))
    throw std::invalid_argument("the distance to simplify by must be finite and not negative");
  const Subdivision map =
      subdivide({&layer, 1}, {.magnitude = options.magnitude, .control = share_of(options.control, 0, 0.5)});
  Workers workers(share_of(options.control, 0.5, 1));
  const BorderMap borders(map, layer, options, workers);
  Thinned thinned = thin(borders, options, workers);
  for (std::size_t i = 0; i < thinned.removed.size(); ++i) thinned.removed[i] |= borders.is_crossing[i];
  Simplified result{write_features(map, layer, thinned.removed, workers), map.remarks, {}};
  if (options.complete_within) result.uncertain = features_with(map.dcel.noded, thinned.uncertain);
  workers.report_progress(1);
  return result;
}

}  // namespace overlace
