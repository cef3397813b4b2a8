// The shapes that go in and out of the engine. Coordinates are planar, finite doubles.
#pragma once
#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace overlace {

// Ordered by x, then y.
struct Point {
  double x, y;
  friend auto operator<=>(const Point&, const Point&) = default;
};

struct Point3 {
  double x, y, z;
  friend auto operator<=>(const Point3&, const Point3&) = default;
};

struct Segment {
  Point from, to;
  friend auto operator<=>(const Segment&, const Segment&) = default;
};

// Closed, and empty until it is given a point.
struct Box {
  Point min{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  Point max{-std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};

  bool empty() const { return min.x > max.x || min.y > max.y; }
  bool contains(Point p) const { return min.x <= p.x && p.x <= max.x && min.y <= p.y && p.y <= max.y; }
  bool meets(const Box& other) const {
    return min.x <= other.max.x && other.min.x <= max.x && min.y <= other.max.y && other.min.y <= max.y;
  }
  void add(Point p) { add(Box{p, p}); }
  void add(const Box& other) {
    min = {other.min.x < min.x ? other.min.x : min.x, other.min.y < min.y ? other.min.y : min.y};
    max = {other.max.x > max.x ? other.max.x : max.x, other.max.y > max.y ? other.max.y : max.y};
  }
  friend bool operator==(const Box&, const Box&) = default;
};

// Going in, a ring may run either way and need not repeat its first point. In a result it is
// closed and starts at its smallest point; shells run anticlockwise and holes clockwise.
using Ring = std::vector<Point>;

struct Polygon {
  Ring shell;
  std::vector<Ring> holes = {};
  friend bool operator==(const Polygon&, const Polygon&) = default;
};
using MultiPolygon = std::vector<Polygon>;

// A hole belongs to the last shell before it.
enum class PathKind : std::uint8_t { point, line, shell, hole };

// A view of one point, line or ring. `z` and `m` are empty, or as long as `points`.
struct Path {
  PathKind kind;
  std::span<const Point> points;
  std::span<const double> z = {}, m = {};
};

// A feature's position in its layer.
using FeatureIndex = std::uint32_t;

// Features in flat arrays. A feature is any mix of points, lines and polygons, or nothing.
class Layer {
 public:
  // Starts a feature, to which add_path() adds.
  FeatureIndex add_feature();
  FeatureIndex add_feature(std::span<const Polygon> polygons);
  FeatureIndex add_feature(const Layer& source, FeatureIndex feature);
  // The path must not be a view of this layer. Ignores a path without points. Throws std::invalid_argument
  // for a coordinate that is not finite, a hole that follows no shell or a point path of several points, and
  // std::length_error past 2^31 points; the layer is then unchanged.
  void add_path(const Path& path);
  // Removes the feature added last.
  void pop_feature();
  void reserve(std::size_t points);
  void clear();

  std::size_t size() const { return feature_ends_.size(); }
  std::size_t path_count(FeatureIndex feature) const { return feature_ends_[feature] - first_path(feature); }
  // Valid until the layer changes.
  Path path(FeatureIndex feature, std::size_t index) const;
  MultiPolygon polygons(FeatureIndex feature) const;
  Box bounds(FeatureIndex feature) const;
  std::span<const Point> points() const { return points_; }
  // Once one path has z (or m), all do: NaN where none was given.
  bool has_z() const { return !z_.empty(); }
  bool has_m() const { return !m_.empty(); }

 private:
  std::uint32_t first_path(FeatureIndex feature) const { return feature ? feature_ends_[feature - 1] : 0; }
  std::uint32_t first_point(std::size_t path) const { return path ? path_ends_[path - 1] : 0; }

  std::vector<Point> points_;
  std::vector<double> z_, m_;
  std::vector<PathKind> path_kinds_;
  std::vector<std::uint32_t> path_ends_, feature_ends_;
};

}  // namespace overlace
