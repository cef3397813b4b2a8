// Boost.Geometry's R-tree, bulk loaded, with an exact test of each candidate.
#pragma once
#include <memory>
#include <optional>

#include "overlace/geometry.hpp"

namespace overlace::test {

// With `own_test`, the tree holds segments and Boost tests them. Without, it holds their boxes and
// candidates get our test, so that only the trees differ.
template <bool own_test>
class BoostSegmentIndex {
 public:
  explicit BoostSegmentIndex(std::span<const Segment> segments);
  void window(const Box& box, std::vector<std::uint32_t>& found) const;
  // Searches ever longer pieces of the upward ray, which is far faster than the whole ray at once.
  std::optional<std::uint32_t> above(Point point) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace overlace::test
