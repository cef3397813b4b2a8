#include "noding/soup.hpp"

#include <cmath>
#include <numeric>

#include "kernel/packed_tree.hpp"

namespace overlace::detail {
namespace {

Array<FeatureIndex> features_by_place(const Layer& layer, Workers& workers) {
  if (layer.size() < 4096 || layer.points().empty()) {  // these fit in the cache in any order
    Array<FeatureIndex> features(layer.size());
    std::iota(features.begin(), features.end(), 0);
    return features;
  }
  Array<Box> anchors(layer.size());
  workers.for_each(layer.size(), 4096, [&](std::size_t i) {
    const auto feature = static_cast<FeatureIndex>(i);
    const Point anchor = (layer.path_count(feature) ? layer.path(feature, 0).points : layer.points())[0];
    anchors[i] = {anchor, anchor};
  });
  return hilbert_order(anchors, workers);
}

void copy_values(std::span<const double> values, Array<double>& column, u32 begin, u32 end) {
  if (column.empty()) return;
  for (u32 i = begin; i < end; ++i)
    column[i] = values.empty() ? std::nan("") : values[(i - begin) % values.size()];
}

}  // namespace

void OrdinateColumns::resize_like(const OrdinateColumns& other, std::size_t size) {
  if (!other.z.empty()) z.resize(size);
  if (!other.m.empty()) m.resize(size);
  if (other.present()) given.resize(size);
}

void OrdinateColumns::copy(std::size_t to, const OrdinateColumns& source, std::size_t from) {
  if (!z.empty()) z[to] = source.z[from];
  if (!m.empty()) m[to] = source.m[from];
  given[to] = source.given[from];
}

void OrdinateColumns::interpolate(std::size_t to, const OrdinateColumns& source, std::size_t from,
                                  Segment segment, Point point) {
  // From the smaller end, so that the direction of a ring does not change the rounding.
  std::size_t first = from, second = from + 1;
  if (segment.to < segment.from) {
    std::swap(segment.from, segment.to);
    std::swap(first, second);
  }
  const auto distance = [&](Point end) {
    return std::hypot(point.x / 4 - end.x / 4, point.y / 4 - end.y / 4);
  };
  const double before = distance(segment.from), total = before + distance(segment.to);
  const double share = total > 0 ? before / total : 0;
  if (!z.empty()) z[to] = std::lerp(source.z[first], source.z[second], share);
  if (!m.empty()) m[to] = std::lerp(source.m[first], source.m[second], share);
  given[to] = 0;
}

Soup gather(std::span<const Layer> layers, std::span<const std::vector<FeatureIndex>> groups,
            Workers& workers) {
  Soup soup;
  Paths& paths = soup.paths;
  Array<u32> places_in_feature;
  bool has_z = false, has_m = false;
  for (std::size_t l = 0; l < layers.size(); ++l) {
    const Layer& layer = layers[l];
    has_z |= layer.has_z();
    has_m |= layer.has_m();
    const bool grouped = l < groups.size() && !groups[l].empty();
    for (const FeatureIndex feature : features_by_place(layer, workers)) {
      u32 shell = no<>;
      for (u32 i = 0; i < layer.path_count(feature); ++i) {
        const Path path = layer.path(feature, i);
        if (path.kind == PathKind::shell) shell = static_cast<u32>(paths.size());
        paths.info.push_back({feature, grouped ? groups[l][feature] : feature, shell,
                              static_cast<std::uint16_t>(l), path.kind});
        // A ring that is closed already gets a segment of no length, which noding drops.
        paths.starts.push_back(static_cast<u32>(path.points.size()) + paths.info.back().is_ring());
        places_in_feature.push_back(i);
      }
    }
  }
  const std::size_t total = counts_to_starts(paths.starts);
  check_id_range(total, "vertices");

  soup.points.reserve(total + total / 2);  // room for the crossings, which costs nothing until it is used
  soup.points.resize(total);
  if (has_z) paths.ordinates.z.resize(total);
  if (has_m) paths.ordinates.m.resize(total);
  if (has_z || has_m) paths.ordinates.given.assign(total, 1);
  paths.for_each(workers, [&](u32 p) {
    const PathInfo& info = paths.info[p];
    const Path path = layers[info.layer].path(info.feature, places_in_feature[p]);
    const u32 begin = paths.starts[p], end = paths.starts[p + 1];
    std::copy(path.points.begin(), path.points.end(), soup.points.begin() + begin);
    if (info.is_ring()) soup.points[end - 1] = path.points[0];
    copy_values(path.z, paths.ordinates.z, begin, end);
    copy_values(path.m, paths.ordinates.m, begin, end);
  });
  return soup;
}

}  // namespace overlace::detail
