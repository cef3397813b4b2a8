// The edges that a rising horizontal line meets, from west to east.
#pragma once
#include <boost/intrusive/set.hpp>
#include <deque>
#include <random>
#include <utility>

#include "mesh/monotone_pieces.hpp"

namespace overlace::detail {

struct RisingEdge
    : boost::intrusive::set_base_hook<boost::intrusive::link_mode<boost::intrusive::normal_link>> {
  Point low{}, high{};
  RisingEdge *west = nullptr, *east = nullptr;
  std::uint32_t low_vertex = 0, high_corner = 0;
  bool opens = false;  // the interior is to the east, and is `strip`
  bool indexed = false;
  MonotonePieces::Strip strip;

  // For a point on the sweep line: positive west of the edge, negative east of it.
  int side_of(Point p) const {
    if (p.x > std::max(low.x, high.x)) return -1;
    if (p.x < std::min(low.x, high.x)) return 1;
    return p == high ? 0 : orient(low, high, p);
  }
};

// A linked list between two edges at infinity. A random quarter of it is also in a search tree,
// which keeps searches at O(log n) while small polygons hardly pay for a tree.
class RisingLine {
 public:
  RisingLine() {
    west_end_.low.x = west_end_.high.x = -std::numeric_limits<double>::infinity();
    east_end_.low.x = east_end_.high.x = std::numeric_limits<double>::infinity();
    east_end_.opens = east_end_.indexed = true;
  }

  void clear() {
    index_.clear();
    while (west_end_.east && west_end_.east != &east_end_) recycle(*west_end_.east);
    west_end_.east = &east_end_;
    east_end_.west = &west_end_;
  }

  // The last edge that is strictly west of the point.
  RisingEdge& west_of(Point p) {
    auto found = index_.lower_bound(p, [](const RisingEdge& edge, Point q) { return edge.side_of(q) < 0; });
    RisingEdge* west = found == index_.begin() ? &west_end_ : &*--found;
    while (west->east->side_of(p) < 0) west = west->east;
    return *west;
  }

  RisingEdge& insert_after(RisingEdge& west) {
    RisingEdge& edge = unused_ ? *std::exchange(unused_, unused_->east) : edges_.emplace_back();
    edge.west = &west;
    edge.east = west.east;
    west.east = edge.east->west = &edge;
    edge.indexed = random_() % 4 == 0;
    if (edge.indexed) {
      RisingEdge* next = edge.east;
      while (!next->indexed) next = next->east;
      index_.insert_before(next == &east_end_ ? index_.end() : index_.iterator_to(*next), edge);
    }
    return edge;
  }

  void erase(RisingEdge& edge) {
    if (edge.indexed) index_.erase(index_.iterator_to(edge));
    recycle(edge);
  }

 private:
  void recycle(RisingEdge& edge) {
    edge.west->east = edge.east;
    edge.east->west = edge.west;
    edge.east = std::exchange(unused_, &edge);
  }

  RisingEdge west_end_, east_end_;
  std::deque<RisingEdge> edges_;
  RisingEdge* unused_ = nullptr;
  boost::intrusive::multiset<RisingEdge, boost::intrusive::constant_time_size<false>> index_;
  std::minstd_rand random_;
};

}  // namespace overlace::detail
