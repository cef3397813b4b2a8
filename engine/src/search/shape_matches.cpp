// Two shapes meet if a segment of one meets a segment of the other, where a point is a segment of no length.
// If no segments meet, each path lies wholly inside or wholly outside the other shape, and any one of its
// vertices tells which. Both tests use exact predicates only.
#include "overlace/internal/shape_matches.hpp"

#include <mutex>

#include "kernel/packed_tree.hpp"
#include "overlace/internal/progress.hpp"
#include "search/segment_relations.hpp"

namespace overlace {
namespace detail {
namespace {

struct OwnedSegment {
  Segment segment;
  FeatureIndex feature;
};

template <class Visit>
void for_each_path_of(const Layer& layer, const Visit& visit) {
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature)
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) visit(feature, layer.path(feature, i));
}

Array<OwnedSegment> owned_segments(const Layer& layer) {
  Array<OwnedSegment> segments;
  for_each_path_of(layer, [&](FeatureIndex feature, const Path& path) {
    const std::span<const Point> points = path.points;
    for (std::size_t i = 1; i < points.size(); ++i) segments.push_back({{points[i - 1], points[i]}, feature});
    if (path.kind != PathKind::line || points.size() == 1)
      segments.push_back({{points.back(), points[0]}, feature});
  });
  return segments;
}

// For segments whose boxes meet, which settles the case in which they lie on one line.
bool near_segments_meet(const Segment& a, const Segment& b) {
  return orient(a.from, a.to, b.from) * orient(a.from, a.to, b.to) <= 0 &&
         orient(b.from, b.to, a.from) * orient(b.from, b.to, a.to) <= 0;
}

// Calls found(feature of `inner`, feature of `outer`) where a path of the one starts in a polygon of the
// other.
template <class Found>
void match_first_vertices(const Layer& inner, const Layer& outer, const Control& control,
                          const Found& found) {
  std::vector<Point> starts;
  std::vector<FeatureIndex> owners;
  for_each_path_of(inner, [&](FeatureIndex feature, const Path& path) {
    starts.push_back(path.points[0]);
    owners.push_back(feature);
  });
  const auto receive = [&](FeatureIndex polygon, std::span<const u32> points) {
    for (const u32 point : points) found(owners[point], polygon);
  };
  match_points(outer, starts, Boundary::all, receive, control);
}

}  // namespace
}  // namespace detail

void match_shapes(const Layer& layer, const Layer& windows, const MatchReceiver& receive,
                  const Control& control) {
  using namespace detail;
  std::vector<std::vector<u32>> met(layer.size());  // the windows, by feature
  std::mutex adding;
  const auto add = [&](FeatureIndex feature, FeatureIndex window) {
    const std::lock_guard lock(adding);
    if (met[feature].empty() || met[feature].back() != window) met[feature].push_back(window);
  };
  match_first_vertices(layer, windows, share_of(control, 0, 0.25), add);
  match_first_vertices(windows, layer, share_of(control, 0.25, 0.5),
                       [&](FeatureIndex window, FeatureIndex feature) { add(feature, window); });

  Workers workers(share_of(control, 0.5, 1));
  const Array<OwnedSegment> segments = owned_segments(layer), sides = owned_segments(windows);
  const PackedTree tree(
      segments.size(), [&](std::size_t i) { return box_around(segments[i].segment); }, workers);
  workers.for_each(sides.size(), 256, [&](std::size_t i) {
    const OwnedSegment& side = sides[i];
    tree.filter([&](const Box& box) { return segment_meets(side.segment, box); },
                [&](u32 near) {
                  if (near_segments_meet(side.segment, segments[near].segment))
                    add(segments[near].feature, side.feature);
                });
  });

  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    std::vector<u32>& found = met[feature];
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    if (!found.empty()) receive(feature, found);
  }
  workers.report_progress(1);
}

}  // namespace overlace
