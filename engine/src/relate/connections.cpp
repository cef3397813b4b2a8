// The sets are a forest that several threads change without locks (Anderson and Woll, "Wait-free Parallel
// Algorithms for the Union-Find Problem", 1991). A parent is always an earlier feature of the same set, so no
// cycle can form, and a value that is out of date only makes a walk longer.
#include "overlace/internal/connections.hpp"

#include <utility>

#include "overlace/internal/boxes.hpp"
#include "relate/gauge.hpp"
#include "relate/indexed_layer.hpp"

namespace overlace::detail {

Connections::Connections(std::span<const FeatureIndex> groups, double distance)
    : groups_(groups), distance_(distance), parents_(groups.size()) {
  for (FeatureIndex feature = 0; feature < parents_.size(); ++feature)
    parents_[feature].store(feature, std::memory_order_relaxed);
}

FeatureIndex Connections::first_of(FeatureIndex feature) {
  for (;;) {
    const FeatureIndex parent = parents_[feature].load(), above = parents_[parent].load();
    if (above == parent) return parent;
    parents_[feature].store(above, std::memory_order_relaxed);
    feature = above;
  }
}

void Connections::unite(FeatureIndex a, FeatureIndex b) {
  for (;;) {
    a = first_of(a);
    b = first_of(b);
    FeatureIndex later = std::max(a, b);
    if (a == b || parents_[later].compare_exchange_weak(later, std::min(a, b))) return;
  }
}

void Connections::connect(Features some, Features others, const Control& control) {
  Workers workers(control);
  const relate::IndexedLayer index(others.shapes, workers);
  const std::vector<Box> boxes = relate::feature_boxes(some.shapes, workers);
  const Array<u32> order = hilbert_order(boxes, workers);
  std::atomic<std::size_t> done = 0;
  workers.for_blocks(boxes.size(), 256, [&](std::size_t begin, std::size_t end) {
    const relate::Plane plane;
    relate::Gauge gauge(plane);
    relate::Shape shape, spare;
    for (std::size_t i = begin; i < end; ++i) {
      const FeatureIndex feature = order[i], number = some.number(feature);
      if (boxes[feature].empty()) continue;
      bool prepared = false;
      const auto compare = [&](FeatureIndex other) {
        const FeatureIndex its = others.number(other);
        if (its <= number || groups_[its] != groups_[number] || first_of(its) == first_of(number)) return;
        if (!std::exchange(prepared, true)) shape.assign(some.shapes, feature);
        if (gauge.within_distance(shape, index.shape(other, spare), distance_)) unite(number, its);
      };
      const Box window = widened(boxes[feature], distance_);
      index.filter([&](const Box& box) { return boxes_meet(window, box); }, compare);
    }
    workers.report_progress(static_cast<double>(done += end - begin) / static_cast<double>(boxes.size()));
  });
}

}  // namespace overlace::detail
