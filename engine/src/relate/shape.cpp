#include "relate/shape.hpp"

#include <bit>

#include "overlace/internal/sizes.hpp"
#include "relate/walk.hpp"

namespace overlace::detail::relate {
namespace {

void keep_odd_points(std::vector<Point>& points) {
  std::sort(points.begin(), points.end(), before);
  std::size_t kept = 0;
  for (const Point point : points) {
    if (kept > 0 && points[kept - 1] == point) {
      --kept;
    } else {
      points[kept++] = point;
    }
  }
  points.resize(kept);
}

// Joins the pieces of a shape that really belong to it into paths.
class OutlineTracer : public WalkVisitor {
 public:
  OutlineTracer(Layer& pieces, Box& inner_box) : pieces_(pieces), inner_box_(inner_box) {
    pieces_.add_feature();
  }

  void piece(const Piece& piece) override {
    const Cover own = piece.own;
    if (own.location() == Location::exterior) return;
    for (const Place place : {piece.from, piece.to})
      if (place.is_vertex()) inner_box_.add(*place.at);
    if (piece.repeats_own || (own.left && own.right)) return;
    const Segment s = piece.rounded();
    const int side = own.left - own.right;
    if (path_.empty() || path_.back() != s.from || side != side_) {
      finish();
      path_.push_back(s.from);
      side_ = side;
    }
    path_.push_back(s.to);
  }

  // A border gets its area on the left.
  void finish() {
    if (side_ < 0) std::reverse(path_.begin(), path_.end());
    pieces_.add_path({side_ == 0 ? PathKind::line : PathKind::shell, path_});
    path_.clear();
  }

 private:
  Layer& pieces_;
  Box& inner_box_;
  std::vector<Point> path_;
  int side_ = 0;
};

}  // namespace

void Shape::clear() {
  paths_.clear();
  copies_.clear();
  points_.clear();
  line_ends_.clear();
  repair_.reset();
  dimension_ = -1;
  has_points_ = false;
}

// Also closes a ring. Chains point into the copies, so room for all of them is made at once.
std::span<const Point> Shape::without_repeats(const Path& path, std::size_t room) {
  const std::span<const Point> points = path.points;
  const bool open = path.kind >= PathKind::shell && points.front() != points.back();
  if (!open && std::adjacent_find(points.begin(), points.end()) == points.end()) return points;
  copies_.reserve(room);
  const std::size_t first = copies_.size();
  std::unique_copy(points.begin(), points.end(), std::back_inserter(copies_));
  if (open) copies_.push_back(points.front());
  return std::span(copies_).subspan(first);
}

void Shape::assign(Point point) {
  clear();
  points_.push_back(point);
  paths_.add_path(points_, PathKind::point);
  dimension_ = 0;
  has_points_ = true;
}

void Shape::assign(const Layer& layer, FeatureIndex feature) {
  clear();
  const std::size_t count = layer.path_count(feature);
  if (count == 0) return;
  const std::span<const Point> last = layer.path(feature, count - 1).points;
  const std::size_t room = last.data() + last.size() - layer.path(feature, 0).points.data() + count;
  unsigned dimensions = 0;
  bool has_shell = false;
  for (std::size_t i = 0; i < count; ++i) {
    const Path path = layer.path(feature, i);
    const std::span<const Point> points = without_repeats(path, room);
    if (path.kind == PathKind::shell) has_shell = points.size() > 1;
    if (points.size() == 1) {
      if (path.kind < PathKind::shell) points_.push_back(points[0]);
    } else if (path.kind != PathKind::hole || has_shell) {
      if (path.kind == PathKind::line) line_ends_.insert(line_ends_.end(), {points.front(), points.back()});
      paths_.add_path(points, path.kind);
      dimensions |= 1U << dimension_of(path.kind);
    }
  }
  keep_odd_points(line_ends_);
  std::sort(points_.begin(), points_.end(), before);
  points_.erase(std::unique(points_.begin(), points_.end()), points_.end());
  for (const Point& point : points_) paths_.add_path({&point, 1}, PathKind::point);
  has_points_ = !points_.empty();
  dimensions |= has_points_;
  paths_.build_index();
  dimension_ = static_cast<int>(std::bit_width(dimensions)) - 1;
  if (dimensions > 1 && !(std::has_single_bit(dimensions) && prove_simple(paths_))) repair();
}

void Shape::repair() {
  repair_ = std::make_unique<Repair>();
  Layer& pieces = repair_->pieces;
  OutlineTracer tracer(pieces, repair_->inner_box);
  Walker().walk(*this, Shape(), outer_box(), tracer);
  tracer.finish();
  // Until this is set, locate() overlooks the shape's own points.
  has_points_ = false;
  for (const Point& point : points_) {
    repair_->inner_box.add(point);
    if (locate(point) == Location::exterior) pieces.add_path({PathKind::point, {&point, 1}});
  }
  has_points_ = !points_.empty();

  dimension_ = -1;
  for (std::size_t i = 0; i < pieces.path_count(0); ++i) {
    const Path path = pieces.path(0, i);
    repair_->outline.add_path(path.points, path.kind, static_cast<std::int8_t>(path.kind == PathKind::shell));
    dimension_ = std::max(dimension_, dimension_of(path.kind));
  }
  repair_->outline.build_index();
}

Location Shape::locate(Point point) const {
  if (!outer_box().contains(point)) return Location::exterior;
  constexpr Segment east{{0, 0}, {1, 0}};
  Windings windings;
  const bool near = dimension_ < 2 || windings.set_beside(paths_, point, east);
  std::vector<Ray> rays;
  bool on_line = false;
  const auto find_edges = [&](const Chain& chain) {
    for (u32 i = 0; i < chain.edges; ++i) {
      const Segment edge = chain.edge(i);
      if (!box_around(edge).contains(point) || side_of(edge, point) != 0) continue;
      on_line = on_line || !chain.is_ring();
      if (!chain.is_ring() || dimension_ < 2) continue;
      for (const auto& [end, change] : {std::pair(edge.to, 1), std::pair(edge.from, -1)}) {
        const Segment ray{point, end};
        const int side = (end.y > point.y) - (end.y < point.y);
        if (end != point) rays.push_back({ray, &chain, change, bearing_of(ray, east, side)});
      }
    }
  };
  if (near && dimension_ > 0) paths_.filter([&](const Box& box) { return box.contains(point); }, find_edges);
  const Location in_area = locate_among_rays(windings, rays);
  if (in_area != Location::exterior) return in_area;
  if (on_line) return locate_on_line(point);
  return has_points_ && std::binary_search(points_.begin(), points_.end(), point) ? Location::interior
                                                                                  : Location::exterior;
}

}  // namespace overlace::detail::relate
