// Finding one feature's partners in an indexed layer. Each of these classes is for one thread.
#pragma once
#include <utility>

#include "overlace/internal/shared_sizes.hpp"
#include "relate/gauge.hpp"
#include "relate/indexed_layer.hpp"

namespace overlace::detail::relate {

template <class Surface>
class Matcher {
 public:
  Matcher(const IndexedLayer& index, const Surface& surface, const MatchRule& rule)
      : index_(index), rule_(rule), gauge_(surface) {}

  void find(const Layer& layer, FeatureIndex feature, const Box& box, std::vector<MatchedPair>& found) {
    candidates_.clear();
    const auto add = [&](FeatureIndex other) { candidates_.push_back(other); };
    if (rule_.keep == Keep::any && rule_.distance) return find_any_near(layer, feature, box, found);
    if (rule_.distance) {
      index_.filter([&](const Box& other) { return gauge_.surface.gap(box, other) <= *rule_.distance; }, add);
    } else {
      index_.filter([&](const Box& other) { return boxes_meet(box, other); }, add);
    }
    if (candidates_.empty() || !prepare(layer, feature)) return;
    if (rule_.keep == Keep::largest) return find_largest(feature, found);
    std::sort(candidates_.begin(), candidates_.end());
    for (const FeatureIndex other : candidates_)
      if (try_pair(feature, other, found) && rule_.keep != Keep::all) return;
  }

 private:
  using Keep = MatchRule::Keep;

  // Returns whether the feature has any points.
  bool prepare(const Layer& layer, FeatureIndex feature) {
    shape_.assign(layer, feature);
    if (shape_.dimension() < 0) return false;
    if (rule_.relation == Relation::centre_in) centre_.assign(centroid_of(shape_));
    if (rule_.min_share > 0) least_size_ = rule_.min_share * gauge_.sizes(shape_)[shape_.dimension()];
    return true;
  }

  bool try_pair(FeatureIndex feature, FeatureIndex other, std::vector<MatchedPair>& found) {
    const Shape& b = index_.shape(other, spare_);
    const bool by_centre = rule_.relation == Relation::centre_in;
    const bool measures = rule_.measure || rule_.min_share > 0 || rule_.keep == Keep::largest;
    // Measuring decides an ordinary relation on the way.
    const bool decided_first = by_centre || rule_.distance || !measures;
    if (decided_first) {
      const Shape& a = by_centre ? centre_ : shape_;
      if (!(rule_.distance
                ? gauge_.within_distance(a, b, *rule_.distance)
                : gauge_.comparer.related(a, by_centre ? Relation::intersects : rule_.relation, b)))
        return false;
    }
    MatchedPair pair{feature, other};
    if (measures) {
      const auto shared =
          gauge_.shared_sizes(shape_, decided_first ? Relation::intersects : rule_.relation, b);
      if (!shared && !decided_first) return false;
      if (shared) pair.shared = *shared;
      if (rule_.min_share > 0 && (!shared || !nearly_reaches(pair.shared[shape_.dimension()], least_size_)))
        return false;
    }
    found.push_back(pair);
    return true;
  }

  // A long distance may reach most of the layer, so the nearest boxes are tried without listing the rest.
  void find_any_near(const Layer& layer, FeatureIndex feature, const Box& box,
                     std::vector<MatchedPair>& found) {
    double limit = *rule_.distance;
    bool prepared = false;
    index_.search([&](const Box& other) { return gauge_.surface.gap(box, other); }, limit,
                  [&](FeatureIndex other) {
                    const bool empty = !std::exchange(prepared, true) && !prepare(layer, feature);
                    if (empty || try_pair(feature, other, found)) limit = -1;
                  });
  }

  // Two features share no more area than their boxes do, which rules out most neighbours unmeasured.
  void find_largest(FeatureIndex feature, std::vector<MatchedPair>& found) {
    bounded_.clear();
    for (const FeatureIndex other : candidates_) {
      const Box &a = shape_.outer_box(), &b = index_.box(other);
      const Point low{std::max(a.min.x, b.min.x), std::max(a.min.y, b.min.y)};
      const Point high{std::min(a.max.x, b.max.x), std::min(a.max.y, b.max.y)};
      bounded_.push_back({a.meets(b) ? gauge_.surface.area_term({high, {low.x, high.y}}, low) : 0, other});
    }
    std::sort(bounded_.begin(), bounded_.end(),
              [](const auto& p, const auto& q) { return p.first > q.first; });
    measured_.clear();
    double most = 0;
    for (const auto& [bound, other] : bounded_) {
      // The bound is rounded too.
      if (!nearly_reaches(bound * (1 + 1e-9), most)) break;
      if (try_pair(feature, other, measured_)) most = std::max(most, measured_.back().shared[2]);
    }
    if (const MatchedPair* best = largest_pair<MatchedPair>(measured_)) found.push_back(*best);
  }

  const IndexedLayer& index_;
  const MatchRule& rule_;
  Gauge<Surface> gauge_;
  Shape shape_, centre_, spare_;
  double least_size_ = 0;
  std::vector<FeatureIndex> candidates_;
  std::vector<std::pair<double, FeatureIndex>> bounded_;
  std::vector<MatchedPair> measured_;
};

template <class Surface>
class NearestFinder {
 public:
  NearestFinder(const IndexedLayer& index, const Surface& surface, const NearestRule& rule)
      : index_(index), rule_(rule), gauge_(surface) {}

  void find(const Layer& layer, FeatureIndex feature, const Box& box, std::vector<NearPair>& found) {
    shape_.assign(layer, feature);
    if (shape_.dimension() < 0) return;
    best_.clear();
    tied_.clear();
    double limit = rule_.max_distance;
    const auto try_other = [&](FeatureIndex other) {
      const Shortest way = gauge_.shortest_way(shape_, index_.shape(other, spare_), limit);
      if (!way.found) return;
      best_.push_back({feature, other, way.distance, way.link});
      std::push_heap(best_.begin(), best_.end(), is_nearer);
      if (best_.size() > rule_.count) {
        std::pop_heap(best_.begin(), best_.end(), is_nearer);
        if (rule_.with_ties) tied_.push_back(best_.back());
        best_.pop_back();
      }
      if (best_.size() == rule_.count) limit = best_.front().distance;
    };
    index_.search([&](const Box& other) { return gauge_.surface.gap(box, other); }, limit, try_other);
    for (const NearPair& pair : tied_)
      if (pair.distance == limit) best_.push_back(pair);
    std::sort(best_.begin(), best_.end(), is_nearer);
    found.insert(found.end(), best_.begin(), best_.end());
  }

 private:
  static constexpr auto is_nearer = [](const NearPair& a, const NearPair& b) {
    return a.distance < b.distance || (a.distance == b.distance && a.other < b.other);
  };

  const IndexedLayer& index_;
  const NearestRule& rule_;
  Gauge<Surface> gauge_;
  Shape shape_, spare_;
  std::vector<NearPair> best_, tied_;  // a heap with the furthest on top, and those that dropped out of it
};

}  // namespace overlace::detail::relate
