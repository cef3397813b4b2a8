#include "overlace/internal/parallel.hpp"
#include "search/checks.hpp"
#include "search/feature_cover.hpp"
#include "search/segment_relations.hpp"

namespace overlace {
namespace detail {
namespace {

class QueryBatch {
 public:
  QueryBatch(const Layer& layer, std::size_t count, BoxOf box_of, const Control& control)
      : layer_(layer), box_of_(std::move(box_of)), tree_(count, box_of_), workers_(control) {}

  // Calls use(feature, cover), from several threads.
  template <class Use>
  void for_covers(bool polygons_only, bool lists_touches, const Use& use) {
    std::atomic<std::size_t> done = 0;
    const std::size_t features = layer_.size();
    const bool small = layer_.points().size() + tree_.items.size() < 4096;
    workers_.for_blocks(
        features, small ? features : features / 512 + 1, [&](std::size_t begin, std::size_t end) {
          PathDescent descent(tree_, box_of_, lists_touches);
          for (auto feature = static_cast<FeatureIndex>(begin); feature < end; ++feature)
            use(feature, feature_cover(layer_, feature, polygons_only, descent));
          workers_.report_progress(static_cast<double>(done += end - begin) / static_cast<double>(features));
        });
  }

  std::vector<std::uint32_t> queries_at(const PlaceSet& places) const {
    std::vector<std::uint32_t> queries;
    for (const Stretch stretch : places)
      queries.insert(queries.end(), tree_.items.begin() + stretch.begin, tree_.items.begin() + stretch.end);
    return queries;
  }

  void send(FeatureIndex feature, const PlaceSet& places, const MatchReceiver& receive) const {
    if (!places.empty()) receive(feature, queries_at(places));
  }

  // A point goes to the polygons that cover it once it is nudged off the border. If none does, it goes to the
  // polygons with the first edge that is met turning anticlockwise from south.
  void send_to_one_side(const MatchReceiver& receive) {
    std::vector<FeatureCover> covers(layer_.size());
    for_covers(true, true,
               [&](FeatureIndex feature, FeatureCover cover) { covers[feature] = std::move(cover); });
    PlaceSet settled;
    for (const FeatureCover& cover : covers)
      settled.insert(settled.end(), cover.inside.begin(), cover.inside.end());
    settled = united(std::move(settled));

    std::vector<Candidate> candidates;
    for (FeatureIndex feature = 0; feature < covers.size(); ++feature) {
      for (const auto& [place, edge] : covers[feature].touches) {
        if (holds_place(settled, place)) continue;
        for (const Point towards : {edge.from, edge.to}) candidates.push_back({place, feature, towards});
      }
    }
    const auto earlier = [&](const Candidate& a, const Candidate& b) {
      if (a.place != b.place) return a.place < b.place;
      return met_earlier(box_of_(tree_.items[a.place]).min, a.towards, b.towards);
    };
    std::sort(candidates.begin(), candidates.end(), earlier);
    for (std::size_t i = 0, first = 0; i < candidates.size(); ++i) {
      const std::uint32_t place = candidates[i].place;
      if (place != candidates[first].place) first = i;
      if (!earlier(candidates[first], candidates[i]))
        covers[candidates[i].feature].inside.push_back({place, place + 1});
    }
    for (FeatureIndex feature = 0; feature < covers.size(); ++feature) {
      send(feature, united(std::move(covers[feature].inside)), receive);
      workers_.poll();
    }
  }

 private:
  struct Candidate {
    std::uint32_t place;
    FeatureIndex feature;
    Point towards;
  };

  // Due south comes last of all directions. The centre has no direction, and comes after that.
  static bool met_earlier(Point centre, Point a, Point b) {
    const auto half = [&](Point p) { return p == centre ? 2 : before(p, centre) ? 1 : 0; };
    return half(a) != half(b) ? half(a) < half(b) : orient(centre, a, b) > 0;
  }

  const Layer& layer_;
  BoxOf box_of_;
  BoxTree tree_;
  Workers workers_;
};

}  // namespace
}  // namespace detail

void match_windows(const Layer& layer, std::span<const Box> windows, const MatchReceiver& receive,
                   const Control& control) {
  detail::check_id_range(windows.size(), "windows");
  Box bounds;
  for (const Point p : layer.points()) bounds.add(p);
  std::vector<std::uint32_t> in_bounds;
  for (std::uint32_t i = 0; i < windows.size(); ++i)
    if (detail::check_query(windows[i]) && !detail::common_box(windows[i], bounds).empty())
      in_bounds.push_back(i);

  const auto finite_window = [&](std::uint32_t i) {
    return detail::common_box(windows[in_bounds[i]], bounds);
  };
  detail::QueryBatch batch(layer, in_bounds.size(), finite_window, control);
  batch.for_covers(false, false, [&](FeatureIndex feature, const detail::FeatureCover& cover) {
    std::vector<std::uint32_t> met = batch.queries_at(united(cover.inside, cover.border));
    for (std::uint32_t& window : met) window = in_bounds[window];
    if (!met.empty()) receive(feature, met);
  });
}

void match_points(const Layer& layer, std::span<const Point> points, Boundary boundary,
                  const MatchReceiver& receive, const Control& control) {
  detail::check_items(points);
  detail::QueryBatch batch(
      layer, points.size(),
      [&](std::uint32_t i) {
        return Box{points[i], points[i]};
      },
      control);
  if (boundary == Boundary::one) return batch.send_to_one_side(receive);
  batch.for_covers(true, false, [&](FeatureIndex feature, const detail::FeatureCover& cover) {
    const bool with_border = boundary == Boundary::all;
    batch.send(feature,
               with_border ? united(cover.inside, cover.border) : without(cover.inside, cover.border),
               receive);
  });
}

}  // namespace overlace
