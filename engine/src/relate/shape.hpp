// A feature, prepared for questions about it.
#pragma once
#include "relate/windings.hpp"

namespace overlace::detail::relate {

class Shape {
 public:
  // Refers to the layer's points. A shape may be assigned again and again, which reuses its memory.
  void assign(const Layer& layer, FeatureIndex feature);
  void assign(Point point);

  // The paths as drawn.
  const Chains& paths() const { return paths_; }
  // Whether all paths are of one dimension, and each is all along just what it seems to be: no ring meets
  // a ring, each has the area on one side, and lines meet only in crossings and common vertices. Most
  // features are, and then their own edges need not be intersected with each other.
  bool is_simple() const { return !repair_; }
  // What the feature really consists of, each piece once: the border of its area, with the area's side
  // known, and the lines and points outside it. Unless the shape is simple, crossings are rounded.
  const Chains& outline() const { return repair_ ? repair_->outline : paths_; }
  // -1 if it is empty.
  int dimension() const { return dimension_; }
  bool has_points() const { return has_points_; }

  // Holds all of the feature.
  const Box& outer_box() const { return paths_.bounds(); }
  // The box around some of its points. If the shape is simple, the two boxes are the same.
  const Box& inner_box() const { return repair_ ? repair_->inner_box : paths_.bounds(); }

  Location locate(Point point) const;
  // For a point that lies on one of its lines, and outside its area.
  Location locate_on_line(Point point) const {
    return std::binary_search(line_ends_.begin(), line_ends_.end(), point) ? Location::boundary
                                                                           : Location::interior;
  }

 private:
  struct Repair {
    Layer pieces;
    Chains outline;
    Box inner_box;
  };
  void clear();
  std::span<const Point> without_repeats(const Path& path, std::size_t room);
  void repair();

  Chains paths_;
  std::vector<Point> copies_;     // of the paths that could not be used as they are
  std::vector<Point> points_;     // the feature's own points, each once
  std::vector<Point> line_ends_;  // where an odd number of lines end, sorted
  std::unique_ptr<Repair> repair_;
  int dimension_ = -1;
  bool has_points_ = false;
};

// Whether paths of one dimension are simple. If so, it has set the area's side of each ring.
bool prove_simple(Chains& chains);

}  // namespace overlace::detail::relate
