// The sweep that cuts rings' interior into y-monotone pieces (Lee and Preparata, 1977). It also proves
// that the rings bound an area once: every vertex is checked against the edges on either side of it,
// so two edges that cross are found out of order when they stop being neighbours.
#pragma once
#include "mesh/bucket_sort.hpp"
#include "mesh/rising_line.hpp"

namespace overlace::detail {

// Keeps its buffers from one shape to the next.
class PolygonSweep {
 public:
  void clear();
  // A shell, or a hole of the last shell, running either way.
  void add_ring(std::span<const Point> points, PathKind kind);
  // A cycle of a subdivision, with its face on the left. It may touch and double back on itself.
  void add_cycle(std::span<const Point> points);

  // Appends each distinct vertex and the triangles to the mesh and, if asked, the edges between
  // those vertices to `border`, interior on the left. Returns false, with the mesh as it was,
  // if the rings need repair. Different shells may share edges.
  bool run(Mesh& mesh, std::vector<Link>* border = nullptr);
  // For each vertex appended, its position among all the points given since clear().
  std::span<const std::uint32_t> sources() const { return sources_; }

 private:
  struct Corner {
    Point at;
    std::uint32_t previous, next, ring, source;
    RisingEdge* arriving;  // an edge on the line that ends here
  };
  struct Event {
    Point at;
    std::uint32_t corner;
  };
  struct Departure {
    std::uint32_t high_corner;
    bool opens;
  };
  using Strip = MonotonePieces::Strip;

  std::span<Corner> link_corners(std::span<const Point> points);
  bool pass_along(const Corner& corner);
  bool pass_junction(std::span<const Event> events);
  bool arrive(RisingEdge& west, std::size_t ending, Strip& eastern);
  bool depart(RisingEdge& west, const Strip& eastern);
  void aim(RisingEdge& edge, std::uint32_t high_corner);
  void record(const RisingEdge& edge);
  bool may_follow(const RisingEdge& west, const RisingEdge& east) const;

  Array<Corner> corners_;
  Array<std::uint32_t> shell_of_ring_, sources_;
  std::uint32_t points_given_ = 0;
  bool has_flat_ring_ = false, may_touch_itself_ = false;

  Array<Event> events_;
  BucketSort<Event> sort_;
  RisingLine line_;
  MonotonePieces pieces_;
  std::vector<Link>* border_ = nullptr;

  // The vertex being passed, and what meets there.
  Point at_{};
  std::uint32_t vertex_ = 0;
  std::vector<Departure> departures_;
  Array<std::uint32_t> rings_here_;
};

}  // namespace overlace::detail
