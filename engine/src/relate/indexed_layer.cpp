#include "relate/indexed_layer.hpp"

namespace overlace::detail::relate {
namespace {

std::vector<FeatureIndex> features_with_extent(std::span<const Box> boxes) {
  std::vector<FeatureIndex> features;
  features.reserve(boxes.size());
  for (FeatureIndex feature = 0; feature < boxes.size(); ++feature)
    if (!boxes[feature].empty()) features.push_back(feature);
  return features;
}

}  // namespace

std::vector<Box> feature_boxes(const Layer& layer, Workers& workers) {
  std::vector<Box> boxes(layer.size());
  workers.for_each(layer.size(), 1 << 12,
                   [&](std::size_t i) { boxes[i] = layer.bounds(static_cast<FeatureIndex>(i)); });
  return boxes;
}

IndexedLayer::IndexedLayer(const Layer& layer, Workers& workers)
    : layer_(layer),
      boxes_(feature_boxes(layer, workers)),
      features_(features_with_extent(boxes_)),
      tree_(
          features_.size(), [&](std::size_t item) { return boxes_[features_[item]]; }, workers),
      shapes_(layer.size()) {}

IndexedLayer::~IndexedLayer() {
  for (const std::atomic<const Shape*>& shape : shapes_) delete shape.load(std::memory_order_relaxed);
}

const Shape& IndexedLayer::shape(FeatureIndex feature, Shape& spare) const {
  std::atomic<const Shape*>& kept = shapes_[feature];
  if (const Shape* shape = kept.load(std::memory_order_acquire)) return *shape;
  if (layer_.path_count(feature) == 1 && layer_.path(feature, 0).points.size() <= 2) {
    spare.assign(layer_, feature);
    return spare;
  }
  const std::lock_guard lock(locks_[feature % locks_.size()]);
  if (!kept.load(std::memory_order_relaxed)) {
    auto shape = std::make_unique<Shape>();
    shape->assign(layer_, feature);
    kept.store(shape.release(), std::memory_order_release);
  }
  return *kept.load(std::memory_order_relaxed);
}

}  // namespace overlace::detail::relate
