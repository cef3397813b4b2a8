// Chords leave a thin lens of each sector uncovered, and other pieces can close around a bit of it. Such a
// speck is within the bounds, but the true buffer has nothing there. A real hole may be just as small, so
// size only names the suspects, and distances decide. The distance to a segment is convex, so a triangle is
// within D of a segment if its corners are. A suspect is cut into triangles, and those are halved, until each
// is shown to be covered, or a point is found that is not. In doubt it stays.
#include "buffer/specks.hpp"

#include <optional>

#include "kernel/packed_tree.hpp"
#include "overlace/internal/boxes.hpp"

namespace overlace::detail {
namespace {

double distance_to_segment(Point p, const Segment& s) {
  const double length = distance_between(s.from, s.to);
  if (length == 0) return distance_between(s.from, p);
  const Point along{(s.to.x - s.from.x) / length, (s.to.y - s.from.y) / length};
  const Point from{p.x - s.from.x, p.y - s.from.y};
  const double position = from.x * along.x + from.y * along.y;
  if (position <= 0 || position >= length) return distance_between(position <= 0 ? s.from : s.to, p);
  return std::abs(from.x * along.y - from.y * along.x);
}

// The true round buffers of the sources' paths.
class TrueBuffer {
 public:
  explicit TrueBuffer(std::span<const OffsetSource> sources) {
    for (const auto& [source, offset] : sources) {
      const double radius = offset.distance + offset.resolution;
      const auto add = [&](const Ring& path) {
        for (std::size_t i = path.size() > 1; i < path.size(); ++i)
          capsules_.push_back({{path[i - (i > 0)], path[i]}, radius});
      };
      const bool round = offset.style.cap == CapStyle::round && offset.style.side == BufferSide::both;
      if (round && !offset.shrinks) std::ranges::for_each(source->lines, add);
      for (const Polygon& polygon : source->polygons)
        add(polygon.shell), std::ranges::for_each(polygon.holes, add);
      largest_radius_ = std::max(largest_radius_, radius);
    }
    Workers alone(Control{.threads = 1});
    tree_.emplace(
        capsules_.size(), [&](std::size_t i) { return box_around(capsules_[i].axis); }, alone);
  }

  // A fan of triangles covers all that the ring encloses.
  bool covers(const Ring& ring) const {
    for (std::size_t i = 2; i + 1 < ring.size(); ++i) {
      int tries = 1000;
      if (!covers({ring[0], ring[i - 1], ring[i]}, tries)) return false;
    }
    return true;
  }

 private:
  struct Capsule {
    Segment axis;
    double radius;

    double excess(Point p) const { return distance_to_segment(p, axis) - radius; }
  };

  bool covers(std::array<Point, 3> corners, int& tries) const {
    const auto& [a, b, c] = corners;
    const Capsule* capsule = deepest_over({(a.x + b.x + c.x) / 3, (a.y + b.y + c.y) / 3});
    if (!capsule || --tries < 0) return false;
    if (std::ranges::all_of(corners, [&](Point p) { return capsule->excess(p) <= 0; })) return true;
    while (distance_between(a, b) < std::max(distance_between(b, c), distance_between(c, a)))
      corners = {b, c, a};
    const Point middle{(a.x + b.x) / 2, (a.y + b.y) / 2};
    return covers({a, middle, c}, tries) && covers({middle, b, c}, tries);
  }

  const Capsule* deepest_over(Point p) const {
    const Capsule* deepest = nullptr;
    double least = 0;
    const auto least_excess = [&](const Box& box) {
      const Point nearest{std::clamp(p.x, box.min.x, box.max.x), std::clamp(p.y, box.min.y, box.max.y)};
      return distance_between(p, nearest) - largest_radius_;
    };
    tree_->search(least_excess, least, [&](u32 i) {
      if (const double excess = capsules_[i].excess(p); excess < least)
        least = excess, deepest = &capsules_[i];
    });
    return deepest;
  }

  Array<Capsule> capsules_;
  double largest_radius_ = 0;
  std::optional<PackedTree> tree_;
};

// Whether its mean width is within twice the error, and it is too small to hold a part of the buffer.
bool is_suspect(const Ring& ring, double error, double smallest_distance) {
  double area = 0, perimeter = 0;  // in units of the distance, so that nothing overflows
  Point previous{0, 0};
  for (const Point vertex : ring) {
    const Point p{(vertex.x - ring[0].x) / smallest_distance, (vertex.y - ring[0].y) / smallest_distance};
    area += (previous.x * p.y - previous.y * p.x) / 2;
    perimeter += distance_between(std::exchange(previous, p), p);
  }
  return std::abs(area) <= std::min(1.0, perimeter * error / smallest_distance);
}

}  // namespace

void remove_specks(MultiPolygon& shape, std::span<const OffsetSource> sources) {
  if (sources.empty() || sources[0].offset.style.join != JoinStyle::round) return;
  double error = 0, smallest_distance = sources[0].offset.distance;
  for (const OffsetSource& each : sources) {
    error = std::max(error, each.offset.error + each.offset.resolution);
    smallest_distance = std::min(smallest_distance, each.offset.distance);
  }
  std::optional<TrueBuffer> truth;
  const auto is_speck = [&](const Ring& ring) {
    if (!is_suspect(ring, error, smallest_distance)) return false;
    return (truth ? *truth : truth.emplace(sources)).covers(ring);
  };
  if (sources[0].offset.shrinks) {
    std::erase_if(shape, [&](const Polygon& part) { return is_speck(part.shell); });
  } else {
    for (Polygon& part : shape) std::erase_if(part.holes, is_speck);
  }
}

}  // namespace overlace::detail
