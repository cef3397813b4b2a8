#include "overlace/relate.hpp"

#include <numeric>

#include "relate/matching.hpp"

namespace overlace {
namespace detail::relate {
namespace {

template <class Use>
auto on_surface(const std::optional<GeodesicMetric>& metric, const Use& use) {
  return metric ? use(Globe(*metric)) : use(Plane());
}

void check_metric(const std::optional<GeodesicMetric>& metric) {
  if (metric &&
      !(metric->semi_major_axis > 0 && metric->flattening >= 0 && metric->flattening < 1 && metric->inverse))
    throw std::invalid_argument(
        "a geodesic metric needs an axis, a flattening from 0 to 1, and its function");
}

// An edge is halved down to a degree, so one that is not in degrees at all could take for ever.
void check_degrees(const Layer& layer, const std::optional<GeodesicMetric>& metric) {
  if (!metric) return;
  for (const Point p : layer.points()) {
    if (std::abs(p.x) > 1080 || std::abs(p.y) > 90.01)
      throw std::invalid_argument("a coordinate is not a longitude and a latitude in degrees");
  }
}

// Small jobs stay on one thread. Others get enough blocks to even out features of very different sizes.
std::size_t features_per_block(const Layer& layer, std::size_t other_points) {
  if (layer.points().size() + other_points < 4096) return layer.size() + 1;
  return std::min<std::size_t>(layer.size() / 256 + 1, 1024);
}

bool has_only_single_points(const Layer& layer) {
  if (layer.points().size() != layer.size()) return false;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature)
    if (layer.path_count(feature) != 1 || layer.path(feature, 0).kind != PathKind::point) return false;
  return true;
}

// A point takes less time to match than to fetch from memory. A loop that does nothing else fetches many at
// once.
Layer gather_points(const Layer& layer, std::span<const u32> features) {
  std::vector<Point> points(features.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = layer.points()[features[i]];
  Layer gathered;
  gathered.reserve(points.size());
  for (const Point& point : points) {
    gathered.add_feature();
    gathered.add_path({PathKind::point, {&point, 1}});
  }
  return gathered;
}

// Features are taken along a Hilbert curve, so that each finds its neighbours' shapes still in the cache.
template <class Pair, class MakeFinder>
std::vector<Pair> find_pairs(const Layer& layer, std::size_t grain, const Control& control,
                             const MakeFinder& make_finder) {
  Workers workers(control);
  const std::vector<Box> boxes = feature_boxes(layer, workers);
  const Array<u32> order = hilbert_order(boxes, workers);
  std::vector<std::vector<Pair>> blocks(block_count(layer.size(), grain));
  std::vector<std::size_t> starts(layer.size() + 1);
  const bool are_points = has_only_single_points(layer);
  std::atomic<std::size_t> done = 0;
  workers.for_blocks(layer.size(), grain, [&](std::size_t begin, std::size_t end) {
    auto finder = make_finder();
    std::vector<Pair> found;
    found.reserve(end - begin);
    const std::span<const u32> features(&order[begin], end - begin);
    if (are_points) {
      const Layer points = gather_points(layer, features);
      for (FeatureIndex i = 0; i < points.size(); ++i)
        finder.find(points, i, {points.points()[i], points.points()[i]}, found);
      for (Pair& pair : found) pair.feature = features[pair.feature];
    } else {
      for (const FeatureIndex feature : features)
        if (!boxes[feature].empty()) finder.find(layer, feature, boxes[feature], found);
    }
    for (const Pair& pair : found) ++starts[pair.feature + 1];
    blocks[begin / grain] = std::move(found);
    workers.report_progress(static_cast<double>(done += end - begin) / static_cast<double>(layer.size()));
  });

  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Pair> pairs(starts.back());
  workers.for_each(blocks.size(), 16, [&](std::size_t block) {
    for (const Pair& pair : std::exchange(blocks[block], {})) pairs[starts[pair.feature]++] = pair;
  });
  return pairs;
}

}  // namespace
}  // namespace detail::relate

namespace relate = detail::relate;

bool related(const Layer& first, FeatureIndex a, Relation relation, const Layer& second, FeatureIndex b) {
  if (!first.bounds(a).meets(second.bounds(b))) return false;
  relate::Shape one, other;
  one.assign(first, a);
  other.assign(second, b);
  if (relation != Relation::centre_in) return relate::Comparer().related(one, relation, other);
  return one.dimension() >= 0 && other.locate(centroid_of(one)) != relate::Location::exterior;
}

std::vector<SizeByDimension> feature_sizes(const Layer& layer, const std::optional<GeodesicMetric>& metric,
                                           const Control& control) {
  relate::check_metric(metric);
  relate::check_degrees(layer, metric);
  std::vector<SizeByDimension> sizes(layer.size());
  const auto measure_block = [&](std::size_t begin, std::size_t end) {
    relate::on_surface(metric, [&](const auto& surface) {
      const relate::Gauge gauge(surface);
      relate::Shape shape;
      for (auto feature = static_cast<FeatureIndex>(begin); feature < end; ++feature) {
        shape.assign(layer, feature);
        sizes[feature] = gauge.sizes(shape);
      }
    });
  };
  detail::Workers(control).for_blocks(layer.size(), relate::features_per_block(layer, 0), measure_block);
  return sizes;
}

struct LayerIndex::Data {
  Data(const Layer& layer, std::optional<GeodesicMetric> geodesic, detail::Workers& workers)
      : index(layer, workers), metric(std::move(geodesic)), points(layer.points().size()) {}

  relate::IndexedLayer index;
  std::optional<GeodesicMetric> metric;
  std::size_t points;
};

LayerIndex::LayerIndex(const Layer& layer, std::optional<GeodesicMetric> metric, const Control& control) {
  relate::check_metric(metric);
  relate::check_degrees(layer, metric);
  detail::Workers workers(control);
  data_ = std::make_shared<Data>(layer, std::move(metric), workers);
}

std::vector<MatchedPair> LayerIndex::match(const Layer& layer, const MatchRule& rule,
                                           const Control& control) const {
  if (rule.distance && !(*rule.distance >= 0)) throw std::invalid_argument("a distance must not be negative");
  if (rule.distance && rule.relation != Relation::intersects && rule.relation != Relation::centre_in)
    throw std::invalid_argument("a distance widens only the relations intersects and centre_in");
  if (!(rule.min_share >= 0 && rule.min_share <= 1)) throw std::invalid_argument("a share is from 0 to 1");
  relate::check_degrees(layer, data_->metric);
  return relate::on_surface(data_->metric, [&](const auto& surface) {
    return relate::find_pairs<MatchedPair>(layer, relate::features_per_block(layer, data_->points), control,
                                           [&] { return relate::Matcher(data_->index, surface, rule); });
  });
}

std::vector<NearPair> LayerIndex::nearest(const Layer& layer, const NearestRule& rule,
                                          const Control& control) const {
  if (rule.count == 0) throw std::invalid_argument("the number of nearest features must be at least 1");
  if (!(rule.max_distance >= 0)) throw std::invalid_argument("a distance must not be negative");
  relate::check_degrees(layer, data_->metric);
  return relate::on_surface(data_->metric, [&](const auto& surface) {
    return relate::find_pairs<NearPair>(layer, relate::features_per_block(layer, data_->points), control,
                                        [&] { return relate::NearestFinder(data_->index, surface, rule); });
  });
}

}  // namespace overlace
