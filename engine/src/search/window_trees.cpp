#include "search/window_trees.hpp"

#include "search/segment_relations.hpp"

namespace overlace::detail {
namespace {

template <class Convert>
auto converted_segments(std::span<const Segment> segments, const Convert& convert) {
  std::vector<decltype(convert(Segment{}))> result(segments.size());
  std::transform(segments.begin(), segments.end(), result.begin(), convert);
  return result;
}

Segment transposed_segment(const Segment& s) { return {transposed(s.from), transposed(s.to)}; }

}  // namespace

WindowTrees::WindowTrees(std::span<const Segment> segments)
    : segments_(segments),
      upright_(segments),
      transposed_(converted_segments(segments, transposed_segment)),
      starts_(converted_segments(segments, [](const Segment& s) { return rightward(s).from; })) {}

void WindowTrees::window(const Box& box, std::vector<std::uint32_t>& found) const {
  // Each search keeps only what those before it have not found.
  const auto add = [&](const SegmentTree& tree, double at, Interval range,
                       std::initializer_list<Box> searched) {
    const auto earlier = std::ssize(found);
    tree.crossing(at, range, found);
    const auto known = [&](std::uint32_t i) {
      const auto meets = [&](const Box& side) { return segment_meets(segments_[i], side); };
      return box.contains(rightward(segments_[i]).from) ||
             std::any_of(searched.begin(), searched.end(), meets);
    };
    found.erase(std::remove_if(found.begin() + earlier, found.end(), known), found.end());
  };
  const Box left{box.min, {box.min.x, box.max.y}}, bottom{box.min, {box.max.x, box.min.y}};
  starts_.window(box, found);
  add(upright_, box.min.x, {box.min.y, box.max.y}, {});
  add(transposed_, box.min.y, {box.min.x, box.max.x}, {left});
  add(transposed_, box.max.y, {box.min.x, box.max.x}, {left, bottom});
}

}  // namespace overlace::detail
