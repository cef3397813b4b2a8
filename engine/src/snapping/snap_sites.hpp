// The places to which snapping moves everything within the snap distance D. All is in pixels.
//
// Sites are chosen among the vertices, so that each vertex has one within D. The choice goes in rounds, as in
// Luby's algorithm for independent sets (1986): a vertex becomes a site if it outranks all undecided ones
// within D, and those are then covered. After a fixed number of rounds the few that are left become sites
// too. Ranks depend only on the paths at a vertex and on its coordinates. So the sites in one place depend on
// nothing further away than snap_influence times D, and the partitions of a divided job agree.
//
// Points and the loose ends of lines go first, since an end that gave way to the vertex before it would fall
// short for good. Such a site is then shifted onto the nearest other vertex or edge, which need not bend.
#pragma once
#include <optional>

#include "kernel/grid.hpp"
#include "kernel/packed_tree.hpp"
#include "noding/soup.hpp"

namespace overlace::detail {

class SnapSites {
 public:
  // Of the paths before `end_path`.
  SnapSites(const Noded& noded, u32 end_path, const Grid& grid, double distance, Workers& workers);

  // Where a noded vertex goes: no further than the distance.
  Point site_of(u32 vertex) const { return targets_[vertex]; }
  // Calls visit(site) for the sites in the boxes that pass a test, as PackedTree::filter() does.
  template <class Test, class Visit>
  void filter(const Test& test, const Visit& visit) const {
    tree_->filter(test, [&](u32 site) { visit(sites_[site]); });
  }

 private:
  Array<Point> sites_, targets_;
  std::optional<PackedTree> tree_;
};

}  // namespace overlace::detail
