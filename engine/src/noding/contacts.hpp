// Finds a tile's hot pixels (vertices and crossings) and the edges that pass near each.
#pragma once
#include "kernel/crossing.hpp"
#include "noding/box_scan.hpp"
#include "noding/crossing_limit.hpp"
#include "noding/tile_graph.hpp"

namespace overlace::detail {

// A hot pixel that is more than this many pixels from an edge stays on its side of that edge when vertices
// take back their doubles and crossings slide to their true places. docs/design.md derives the figure.
inline constexpr std::int64_t clearance = 8;

struct Contact {
  u32 vertex, edge;
  friend auto operator<=>(const Contact&, const Contact&) = default;
};

class ContactFinder {
 public:
  // The scan may take `patience` steps for each edge and each crossing. After that the tile is swept instead.
  ContactFinder(std::int64_t patience, Workers& workers) : patience_(patience), workers_(workers) {}

  // Adds the crossings in the core to the graph. Returns, sorted, each hot pixel in the core with
  // each edge that comes within the clearance of it and does not end there.
  std::span<const Contact> find(TileGraph& graph, const PixelBox& core, const CrossingLimit& limit);

 private:
  bool scan_edges(const BoxShrinker& shrink);
  bool scan_crossings(const BoxShrinker& shrink);
  bool search_crossings();
  void sweep();
  void test_pair(u32 first, u32 second);
  void test_joints();
  void test_contact(u32 vertex, u32 edge);
  bool add_crossing(const RationalPoint& point);

  std::int64_t patience_, budget_ = 0;
  Workers& workers_;
  TileGraph* graph_ = nullptr;
  const CrossingLimit* limit_ = nullptr;
  PixelBox core_{};
  Array<SmallBox> edge_boxes_, crossing_boxes_;

  BoxScan scan_;
  Array<Contact> contacts_;
};

}  // namespace overlace::detail
