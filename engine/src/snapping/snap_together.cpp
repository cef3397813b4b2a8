// Every point of a path that has a site within the snap distance D goes to the nearest one. A segment thus
// becomes a path through the sites whose Voronoi cells, cut off at D, it runs through, as in S2's S2Builder.
//
// Two sites that follow each other are within D of two points of the segment. Between those, the new edge and
// the segment can be walked together without ever being more than D apart, so that bounds the move in both
// directions. Only a segment's own ends decide its route, so a border that two features share stays shared.
#include "overlace/internal/boxes.hpp"
#include "snapping/segment_ruler.hpp"
#include "snapping/snap_sites.hpp"
#include "snapping/snapping.hpp"

namespace overlace::detail {
namespace {

class SiteRouter {
 public:
  SiteRouter(const SnapSites& sites, double distance) : sites_(sites), distance_(distance) {}

  // In order. Valid until the next call.
  std::span<const Point> sites_along(const Segment& segment) {
    const bool forward = segment.from < segment.to;
    const SegmentRuler ruler(forward ? segment.from : segment.to, forward ? segment.to : segment.from);
    const Box around = widened(box_around(segment), distance_);
    cells_.clear();
    sites_.filter(
        [&](const Box& box) { return boxes_meet(around, box) && ruler.may_be_near(box, distance_); },
        [&](Point site) {
          if (ruler.is_within(site, distance_))
            cells_.push_back({ruler.along(site), std::abs(ruler.across(site)), site, 0});
        });
    keep_nearest();
    route_.clear();
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const Cell& cell = cells_[i];
      const double from = std::max(cell.start, 0.0);
      const double to = std::min(i + 1 < cells_.size() ? cells_[i + 1].start : HUGE_VAL, ruler.length);
      if (from < to && std::hypot(std::clamp(cell.along, from, to) - cell.along, cell.aside) <= distance_)
        route_.push_back(cell.site);
    }
    if (!forward) std::reverse(route_.begin(), route_.end());
    return route_;
  }

 private:
  struct Cell {
    double along, aside;
    Point site;
    double start;  // from where on the segment's line it is the nearest
    friend auto operator<=>(const Cell&, const Cell&) = default;
  };

  // The squared distances to the sites are equal parabolas along the line. This leaves their lower envelope.
  void keep_nearest() {
    std::sort(cells_.begin(), cells_.end());
    std::size_t kept = 0;
    for (Cell cell : cells_) {
      if (kept > 0 && cells_[kept - 1].along == cell.along) continue;
      for (; kept > 0; --kept) {
        const Cell& last = cells_[kept - 1];
        cell.start = (cell.along + last.along) / 2 +
                     (cell.aside - last.aside) * (cell.aside + last.aside) / (2 * (cell.along - last.along));
        if (cell.start > last.start) break;
      }
      if (kept == 0) cell.start = -HUGE_VAL;
      cells_[kept++] = cell;
    }
    cells_.resize(kept);
  }

  const SnapSites& sites_;
  double distance_;
  std::vector<Cell> cells_;
  std::vector<Point> route_;
};

}  // namespace

Soup snap_together(const Noded& noded, u32 end_path, const Grid& grid, double distance, Workers& workers) {
  const double pixels = std::clamp(grid.scaled({distance, 0}).x, 1.0, 0x1p52);
  const SnapSites sites(noded, end_path, grid, pixels, workers);
  return reroute(noded, workers, [&](u32 path, Route& route) {
    SiteRouter router(sites, pixels);
    const u32 first = noded.paths.starts[path], last = noded.paths.starts[path + 1] - 1;
    for (u32 offset = first; offset <= last; ++offset) {
      if (offset % 1024 == 0) workers.poll();
      const Point start = sites.site_of(noded.vertices[offset]);
      route.moved(offset, grid.unscaled(start));
      if (offset == last) break;
      const Point finish = sites.site_of(noded.vertices[offset + 1]);
      for (const Point site :
           router.sites_along({grid.scaled(noded.at(offset)), grid.scaled(noded.at(offset + 1))}))
        if (site != start && site != finish) route.through(offset, grid.unscaled(site));
    }
  });
}

}  // namespace overlace::detail
