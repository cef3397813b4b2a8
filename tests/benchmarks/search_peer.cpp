#define BOOST_ALLOW_DEPRECATED_HEADERS
#include "benchmarks/search_peer.hpp"

#include <boost/geometry.hpp>
#include <boost/geometry/geometries/register/box.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include "search/segment_relations.hpp"

BOOST_GEOMETRY_REGISTER_POINT_2D(overlace::Point, double, cs::cartesian, x, y)
BOOST_GEOMETRY_REGISTER_BOX(overlace::Box, overlace::Point, min, max)

namespace overlace::test {

namespace bgi = boost::geometry::index;
using BoostSegment = boost::geometry::model::segment<Point>;

template <bool own_test>
struct BoostSegmentIndex<own_test>::Tree {
  using Value = std::pair<std::conditional_t<own_test, BoostSegment, Box>, std::uint32_t>;

  template <class Visit>
  void candidates(const Box& box, const Visit& visit) const {
    const auto take = [&](const Value& value) { visit(value.second); };
    boxes.query(bgi::intersects(box), boost::make_function_output_iterator(take));
  }

  std::vector<Segment> segments;
  bgi::rtree<Value, bgi::rstar<16>> boxes;
  Box bounds;
};

template <bool own_test>
BoostSegmentIndex<own_test>::BoostSegmentIndex(std::span<const Segment> segments) {
  auto tree = std::make_shared<Tree>();
  std::vector<typename Tree::Value> values(segments.size());
  tree->segments.resize(segments.size());
  for (std::uint32_t i = 0; i < segments.size(); ++i) {
    tree->segments[i] = detail::rightward(segments[i]);
    tree->bounds.add(detail::box_around(segments[i]));
    if constexpr (own_test) {
      values[i] = {{segments[i].from, segments[i].to}, i};
    } else {
      values[i] = {detail::box_around(segments[i]), i};
    }
  }
  tree->boxes = {values.begin(), values.end()};
  tree_ = tree;
}

template <bool own_test>
void BoostSegmentIndex<own_test>::window(const Box& box, std::vector<std::uint32_t>& found) const {
  tree_->candidates(box, [&](std::uint32_t i) {
    if (own_test || detail::segment_meets(tree_->segments[i], box)) found.push_back(i);
  });
}

template <bool own_test>
std::optional<std::uint32_t> BoostSegmentIndex<own_test>::above(Point point) const {
  const std::vector<Segment>& segments = tree_->segments;
  std::optional<std::uint32_t> lowest;
  const auto consider = [&](std::uint32_t i) {
    const Segment& s = segments[i];
    if (point.x >= s.to.x || detail::orient(s.from, s.to, point) > 0) return;
    if (!lowest || detail::lower_segment(s, i, segments[*lowest], *lowest)) lowest = i;
  };
  const Box& bounds = tree_->bounds;
  double step = 4 * (bounds.max.y - bounds.min.y) / std::sqrt(segments.size());
  for (double y = point.y; y <= bounds.max.y; y += step, step *= 4) {
    const Point top{point.x, y + step};
    tree_->candidates({{point.x, y}, top}, consider);
    if (lowest && detail::orient(segments[*lowest].from, segments[*lowest].to, top) >= 0) break;
  }
  return lowest;
}

template class BoostSegmentIndex<true>;
template class BoostSegmentIndex<false>;

}  // namespace overlace::test
