// A layer's features in a tree, each prepared when it is first needed.
#pragma once
#include <atomic>
#include <mutex>

#include "relate/shape.hpp"

namespace overlace::detail::relate {

class IndexedLayer {
 public:
  IndexedLayer(const Layer& layer, Workers& workers);
  IndexedLayer(const IndexedLayer&) = delete;
  IndexedLayer& operator=(const IndexedLayer&) = delete;
  ~IndexedLayer();

  // As PackedTree's, over the features that are not empty.
  template <class Test, class Visit>
  void filter(const Test& test, const Visit& visit) const {
    tree_.filter(test, [&](u32 item) { visit(features_[item]); });
  }
  template <class Cost, class Visit>
  void search(const Cost& cost, const double& limit, const Visit& visit) const {
    tree_.search(cost, limit, [&](u32 item) { visit(features_[item]); });
  }

  const Box& box(FeatureIndex feature) const { return boxes_[feature]; }
  // A point or a single edge is not worth keeping, and is prepared in `spare`.
  const Shape& shape(FeatureIndex feature, Shape& spare) const;

 private:
  const Layer& layer_;
  std::vector<Box> boxes_;
  std::vector<FeatureIndex> features_;
  PackedTree tree_;
  mutable std::vector<std::atomic<const Shape*>> shapes_;
  mutable std::array<std::mutex, 64> locks_;
};

std::vector<Box> feature_boxes(const Layer& layer, Workers& workers);

}  // namespace overlace::detail::relate
