#include "overlace/internal/ring_nesting.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>

#include "geometry/stray_rings.hpp"
#include "kernel/packed_tree.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlace/internal/sizes.hpp"
#include "overlace/internal/wkb.hpp"

namespace overlace {
namespace {

using detail::orient;

constexpr std::size_t no_ring = SIZE_MAX;

// What the segment adds to the winding number around p.
int winding_step(Point from, Point to, Point p) {
  if ((from.y <= p.y) == (to.y <= p.y)) return 0;
  const int direction = from.y < to.y ? 1 : -1;
  return orient(from, to, p) == direction ? direction : 0;
}

struct RingProbe {
  Point point;
  std::size_t ring;
  int winding = 0;
  bool on_border = false;
};

bool lower_probe(const RingProbe& a, const RingProbe& b) { return a.point.y < b.point.y; }

// Finds the probes in a box. Going by y alone would take quadratic time for many rings side by side.
class ProbeSearch {
 public:
  explicit ProbeSearch(std::span<const RingProbe> probes) : probes_(probes) {
    const auto box_of = [&](std::size_t i) { return Box{probes[i].point, probes[i].point}; };
    if (detail::Workers alone({.threads = 1}); probes.size() > 32)
      tree_.emplace(probes.size(), box_of, alone);
  }

  // Searches in this order find most of what they need in the cache.
  template <class Visit>
  void for_each_ring(const Visit& visit) const {
    if (tree_) return tree_->filter([](const Box&) { return true; }, [&](auto i) { visit(probes_[i].ring); });
    for (const RingProbe& probe : probes_) visit(probe.ring);
  }

  // Those of the wanted rings, not yet located, and in order of y.
  template <class IsWanted>
  void find(const Box& box, const IsWanted& is_wanted, std::vector<RingProbe>& found) const {
    const auto consider = [&](const RingProbe& probe) {
      if (is_wanted(probe.ring) && box.contains(probe.point)) found.push_back({probe.point, probe.ring});
    };
    found.clear();
    if (tree_)
      tree_->filter([&](const Box& node) { return node.meets(box); }, [&](auto i) { consider(probes_[i]); });
    else
      std::ranges::for_each(probes_, consider);
    std::sort(found.begin(), found.end(), lower_probe);
  }

 private:
  std::span<const RingProbe> probes_;
  std::optional<detail::PackedTree> tree_;
};

// One walk round the ring serves all probes, which are in order of y. Each segment starts where the last one
// ended, so its first probe is found by passing only those that are level with one of the two.
void locate_probes(const Path& ring, std::span<RingProbe> probes) {
  if (probes.empty()) return;
  auto first = probes.begin();
  for_each_segment(ring, [&](Point from, Point to) {
    const Box box = detail::box_around({from, to});
    while (first != probes.begin() && first[-1].point.y >= box.min.y) --first;
    while (first != probes.end() && first->point.y < box.min.y) ++first;
    for (auto probe = first; probe != probes.end() && probe->point.y <= box.max.y; ++probe) {
      const Point p = probe->point;
      if (box.contains(p)) {
        probe->winding += winding_step(from, to, p);
        probe->on_border |= orient(from, to, p) == 0;
      } else if (p.x < box.min.x) {
        probe->winding += int(to.y > p.y) - int(from.y > p.y);
      }
    }
  });
}

struct LooseRing {
  Path path;
  Box box;
  double area = 0;
  bool clockwise = false;
  std::size_t parent = no_ring;
  bool is_hole = false;

  explicit LooseRing(const Path& ring) : path(ring), box(extent_of(ring.points)) {
    area = signed_ring_area(path.points);
    clockwise = area < 0;
    area = std::isnan(area) ? 0 : std::abs(area);
  }

  // The middle of its widest stretch along a level line. Vertices will not do: rings may touch.
  Point inner_point() const {
    const double y = std::lerp(box.min.y, box.max.y, 0.4871);
    std::vector<double> crossings;
    for_each_segment(path, [&](Point a, Point b) {
      if ((a.y <= y) == (b.y <= y)) return;
      if (const double x = std::lerp(a.x, b.x, (y - a.y) / (b.y - a.y)); std::isfinite(x))
        crossings.push_back(x);
    });
    if (crossings.size() < 2) return path.points[0];
    std::sort(crossings.begin(), crossings.end());
    std::size_t widest = 0;
    for (std::size_t i = 2; i + 1 < crossings.size(); i += 2)
      if (crossings[i + 1] - crossings[i] > crossings[widest + 1] - crossings[widest]) widest = i;
    return {std::lerp(crossings[widest], crossings[widest + 1], 0.5), y};
  }
};

// Makes the ring the parent of the later, smaller ones within it, unless they lie in a smaller one still.
void adopt_rings(std::vector<LooseRing>& rings, std::size_t index, const ProbeSearch& search) {
  const LooseRing& outer = rings[index];
  std::vector<RingProbe> probes, vertices;
  search.find(
      outer.box, [&](std::size_t ring) { return ring > index; }, probes);
  locate_probes(outer.path, probes);
  std::erase_if(probes, [](const RingProbe& probe) { return probe.winding == 0; });

  // A ring wound like this one is a part that overlaps it, unless it lies wholly within.
  for (const RingProbe& probe : probes)
    if (const LooseRing& inner = rings[probe.ring]; inner.clockwise == outer.clockwise)
      for (const Point point : inner.path.points) vertices.push_back({point, probe.ring});
  std::sort(vertices.begin(), vertices.end(), lower_probe);
  locate_probes(outer.path, vertices);
  std::vector<std::size_t> crossing;
  for (const RingProbe& vertex : vertices)
    if (!vertex.on_border && vertex.winding == 0) crossing.push_back(vertex.ring);
  std::sort(crossing.begin(), crossing.end());

  for (const RingProbe& probe : probes) {
    LooseRing& inner = rings[probe.ring];
    const bool repeats = inner.clockwise == outer.clockwise && inner.box == outer.box &&
                         inner.area >= outer.area * (1 - 1e-12);
    if (repeats || std::binary_search(crossing.begin(), crossing.end(), probe.ring)) continue;
    if (inner.parent == no_ring || inner.parent < index) inner.parent = index;
  }
}

// Whether a vertex of each later ring lies strictly inside the first ring, and outside the other later ones.
// Rings that pass are a shell and its holes unless they cross, and are left as they are in either case.
bool is_plainly_nested(const Shape& polygon) {
  const auto ring = [&](std::size_t i) { return polygon.layer.path(polygon.feature, i); };
  std::vector<RingProbe> probes;
  probes.reserve(polygon.end - polygon.first);
  for (std::size_t i = polygon.first + 1; i < polygon.end; ++i) probes.push_back({ring(i).points[0], i});
  std::sort(probes.begin(), probes.end(), lower_probe);
  locate_probes(ring(polygon.first), probes);
  if (std::ranges::any_of(probes, [](const RingProbe& probe) { return probe.on_border || !probe.winding; }))
    return false;
  if (probes.size() < 2) return true;

  const ProbeSearch search(probes);
  std::vector<RingProbe> near;
  for (std::size_t hole = polygon.first + 1; hole < polygon.end; ++hole) {
    search.find(
        extent_of(ring(hole).points), [&](std::size_t other) { return other != hole; }, near);
    locate_probes(ring(hole), near);
    if (std::ranges::any_of(near, [](const RingProbe& probe) { return probe.on_border || probe.winding; }))
      return false;
  }
  return true;
}

void add_paths_of(const Shape& shape, Layer& out) {
  for (std::size_t i = shape.first; i < shape.end; ++i) out.add_path(shape.layer.path(shape.feature, i));
}

// A layer with the polygon's rings nested, or nothing if they stay as they are.
std::optional<Layer> renested(const Shape& polygon) {
  if (polygon.end - polygon.first < 2 || is_plainly_nested(polygon)) return {};
  Layer loose, nested;
  loose.add_feature();
  add_paths_of(polygon, loose);
  nest_rings(loose, 0, nested);
  std::size_t shells = 0;
  for_each_part({nested, 0}, [&](const Shape&) { ++shells; });
  const bool is_same = shells == 1 && std::ranges::equal(nested.path(0, 0).points, loose.path(0, 0).points);
  if (is_same || rings_cross(loose, 0)) return {};
  return nested;
}

}  // namespace

bool nest_stray_rings(Layer& layer) {
  const auto feature = static_cast<FeatureIndex>(layer.size() - 1);
  Layer mended;
  std::size_t copied = 0;
  for_each_part({layer, feature}, [&](const Shape& part) {
    const std::optional<Layer> nested = renested(part);
    if (!nested) return;
    if (mended.size() == 0) mended.add_feature();
    add_paths_of({layer, feature, std::exchange(copied, part.end), part.first}, mended);
    add_paths_of({*nested, 0}, mended);
  });
  if (mended.size() == 0) return false;
  add_paths_of({layer, feature, copied}, mended);
  layer.pop_feature();
  layer.add_feature();
  add_paths_of({mended, 0}, layer);
  return true;
}

Box extent_of(std::span<const Point> points) {
  Box box;
  for (const Point point : points) box.add(point);
  return box;
}

void nest_rings(const Layer& loose, FeatureIndex feature, Layer& out) {
  const std::size_t count = loose.path_count(feature);
  bool only_rings = count > 1;
  for (std::size_t i = 0; i < count; ++i) only_rings &= loose.path(feature, i).kind >= PathKind::shell;
  if (!only_rings) {
    out.add_feature(loose, feature);
    return;
  }
  std::vector<LooseRing> rings;
  for (std::size_t i = 0; i < count; ++i) rings.emplace_back(loose.path(feature, i));
  // Of two rings that coincide, the hole comes first: the other is an island that fills it.
  std::stable_sort(rings.begin(), rings.end(), [](const LooseRing& a, const LooseRing& b) {
    return std::tie(b.area, a.clockwise) < std::tie(a.area, b.clockwise);
  });
  std::vector<RingProbe> probes;
  for (std::size_t i = 0; i < count; ++i) probes.push_back({rings[i].inner_point(), i});
  const ProbeSearch search(probes);
  search.for_each_ring([&](std::size_t ring) { adopt_rings(rings, ring, search); });

  std::vector<std::pair<std::size_t, std::size_t>> order;  // shell, ring
  for (std::size_t i = 0; i < count; ++i) {
    LooseRing& ring = rings[i];
    ring.is_hole = ring.parent != no_ring && !rings[ring.parent].is_hole;
    order.emplace_back(ring.is_hole ? ring.parent : i, i);
  }
  std::sort(order.begin(), order.end());
  out.add_feature();
  for (const auto& [shell, index] : order) {
    Path path = rings[index].path;
    path.kind = shell == index ? PathKind::shell : PathKind::hole;
    out.add_path(path);
  }
}

bool meets_box(const Layer& layer, FeatureIndex feature, const Box& box) {
  if (!layer.bounds(feature).meets(box)) return false;
  bool meets = false;
  for_each_part({layer, feature}, [&](const Shape& part) {
    // If no segment meets the box, one corner tells whether a polygon covers it.
    bool covers = layer.path(feature, part.first).kind == PathKind::shell;
    for (std::size_t i = part.first; i < part.end && !meets; ++i) {
      const Path path = layer.path(feature, i);
      int winding = 0;
      meets = box.contains(path.points[0]);
      for_each_segment(path, [&](Point from, Point to) {
        winding += winding_step(from, to, box.min);
        if (meets || !detail::box_around({from, to}).meets(box)) return;
        int sides = 0;
        for (const Point corner :
             {box.min, box.max, Point{box.min.x, box.max.y}, Point{box.max.x, box.min.y}})
          sides += orient(from, to, corner);
        meets = std::abs(sides) < 4;
      });
      covers &= (winding != 0) == (i == part.first);
    }
    meets |= covers;
  });
  return meets;
}

}  // namespace overlace
