#include "sheets/excerpt.hpp"

#include <tuple>

#include "overlace/internal/hilbert.hpp"
#include "sheets/segments.hpp"

namespace overlace::detail {

LayerContext context_of(const Layer& layer, std::span<const FeatureIndex> groups) {
  LayerContext context;
  context.extents.resize(groups.empty() ? layer.size() : std::size_t{std::ranges::max(groups)} + 1);
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    KeyExtent& extent = context.extents[groups.empty() ? feature : groups[feature]];
    extent.box.add(layer.bounds(feature));
    extent.range.add(layer, feature);
    context.first_paths.push_back(static_cast<u32>(context.precedence.size()));
    for (std::size_t place = 0; place < layer.path_count(feature); ++place) {
      const Path path = layer.path(feature, place);
      context.precedence.push_back(path.kind >= PathKind::shell ? 0 : precedence_of(path));
    }
  }
  return context;
}

void Placement::add(const Path& path) {
  for_each_segment(path.points, path.kind != PathKind::line,
                   [&](Point a, Point b) { fingerprint += segment_hash(a, b); });
}

Array<FeatureIndex> in_hilbert_order(std::span<const Placement> placements, Workers& workers) {
  const auto centre = [](const Box& box) {
    return Point{box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2};
  };
  Box frame;
  for (const Placement& each : placements)
    if (!each.box.empty()) frame.add(centre(each.box));
  const HilbertCurve curve(frame);
  std::vector<std::tuple<std::uint64_t, std::uint64_t, FeatureIndex>> ranked;
  for (FeatureIndex i = 0; i < placements.size(); ++i)
    if (!placements[i].box.empty())
      ranked.emplace_back(curve(centre(placements[i].box)), placements[i].fingerprint, i);
  workers.sort(ranked, std::less<>());
  Array<FeatureIndex> order(ranked.size());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = std::get<2>(ranked[i]);
  return order;
}

KeyedLayer::KeyedLayer(const Layer& layer, std::span<const FeatureIndex> feature_groups,
                       const LayerContext& known)
    : shapes(layer), groups(feature_groups), context(known), members(key_count(), [&](const auto& add) {
        for (FeatureIndex feature = 0; feature < layer.size(); ++feature) add(key_of(feature), feature);
      }) {}

Array<FeatureIndex> KeyedLayer::keys_in_order(Workers& workers) const {
  std::vector<Placement> placements(key_count());
  workers.for_each(key_count(), 1024, [&](std::size_t i) {
    const auto key = static_cast<FeatureIndex>(i);
    placements[key].box = box_of(key);
    for_paths(key, [&](FeatureIndex, u32, const Path& path) { placements[key].add(path); });
  });
  return in_hilbert_order(placements, workers);
}

Excerpt::Excerpt(std::size_t layer_count, const OverlayOptions& given)
    : layers(layer_count),
      contexts(layer_count),
      options{.groups = std::vector<std::vector<FeatureIndex>>(layer_count),
              .magnitude = given.magnitude,
              .max_crossings = given.max_crossings},
      features(layer_count),
      keys(layer_count) {}

void Excerpt::clear(std::size_t layer) {
  layers[layer].clear();
  contexts[layer].extents.clear();
  contexts[layer].precedence.clear();
  contexts[layer].first_paths.clear();
  options.groups[layer].clear();
  features[layer].clear();
  keys[layer].clear();
}

void Excerpt::add_path(std::size_t layer, const KeyedLayer& source, FeatureIndex feature, u32 place,
                       const Path& path) {
  LayerContext& context = contexts[layer];
  if (features[layer].empty() || features[layer].back() != feature) {
    if (const FeatureIndex key = source.key_of(feature); keys[layer].empty() || keys[layer].back() != key) {
      keys[layer].push_back(key);
      context.extents.push_back(source.context.extents[key]);
    }
    if (!source.groups.empty())
      options.groups[layer].push_back(static_cast<FeatureIndex>(keys[layer].size() - 1));
    layers[layer].add_feature();
    features[layer].push_back(feature);
    context.first_paths.push_back(static_cast<u32>(context.precedence.size()));
  }
  layers[layer].add_path(path);
  context.precedence.push_back(source.context.precedence[source.context.first_paths[feature] + place]);
}

void Excerpt::add_key(std::size_t layer, const KeyedLayer& source, FeatureIndex key) {
  source.for_paths(key, [&](FeatureIndex feature, u32 place, const Path& path) {
    add_path(layer, source, feature, place, path);
  });
}

void Excerpt::add_all(std::size_t layer, const KeyedLayer& source) {
  layers[layer].reserve(source.shapes.points().size());
  for (FeatureIndex key = 0; key < source.key_count(); ++key) add_key(layer, source, key);
}

std::size_t Excerpt::point_count() const {
  std::size_t count = 0;
  for (const Layer& layer : layers) count += layer.points().size();
  return count;
}

}  // namespace overlace::detail
