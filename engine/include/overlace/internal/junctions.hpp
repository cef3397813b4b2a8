// Where a vertex lies on another shape's straight edge. Reprojection bends that edge, so the vertex must
// become one of its own first, or the two part company.
#pragma once
#include "overlace/geometry.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace {

// A k-d tree over vertices.
class JunctionFinder {
 public:
  JunctionFinder(std::vector<Point> vertices, detail::Workers& workers);

  struct Junction {
    double share;  // of the way along the segment
    Point point;
    friend auto operator<=>(const Junction&, const Junction&) = default;
  };
  // The vertices between the ends, in order, that miss the segment by no more than a few last bits.
  void find(Point from, Point to, std::vector<Junction>& found) const;
  // Adds those on any segment of the layer to `found`, which stays sorted and without repeats.
  void collect(const Layer& layer, std::vector<Point>& found) const;

 private:
  struct Range {
    std::size_t node, begin, end;
    bool is_leaf() const { return end - begin <= 16; }
    Range half(std::size_t side) const;
  };
  struct Query;
  void build(Range range, detail::Workers& workers);
  void search(Range range, const Query& query, std::vector<Junction>& found) const;

  std::vector<Point> vertices_;
  std::vector<Box> boxes_;
};

}  // namespace overlace
