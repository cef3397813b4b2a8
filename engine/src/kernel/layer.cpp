#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "kernel/finite.hpp"
#include "kernel/memory.hpp"

namespace overlace {
namespace {

constexpr std::size_t max_layer_items = std::size_t{1} << 31;

void append_values(std::vector<double>& values, std::span<const double> added, std::size_t total) {
  if (values.empty() && added.empty()) return;
  values.resize(total - added.size(), std::nan(""));
  values.insert(values.end(), added.begin(), added.end());
}

}  // namespace

FeatureIndex Layer::add_feature() {
  if (size() + 1 >= max_layer_items) throw std::length_error("a layer holds fewer than 2^31 features");
  feature_ends_.push_back(static_cast<std::uint32_t>(path_ends_.size()));
  return static_cast<FeatureIndex>(size() - 1);
}

FeatureIndex Layer::add_feature(std::span<const Polygon> polygons) {
  const FeatureIndex feature = add_feature();
  try {
    for (const Polygon& polygon : polygons) {
      if (polygon.shell.empty()) continue;
      add_path({PathKind::shell, polygon.shell});
      for (const Ring& hole : polygon.holes) add_path({PathKind::hole, hole});
    }
  } catch (...) {
    pop_feature();
    throw;
  }
  return feature;
}

FeatureIndex Layer::add_feature(const Layer& source, FeatureIndex feature) {
  if (&source == this) {
    Layer copy;
    return add_feature(copy, copy.add_feature(source, feature));
  }
  const FeatureIndex added = add_feature();
  for (std::size_t i = 0; i < source.path_count(feature); ++i) add_path(source.path(feature, i));
  return added;
}

void Layer::add_path(const Path& path) {
  const std::size_t count = path.points.size(), total = points_.size() + count;
  if (feature_ends_.empty()) throw std::invalid_argument("a path needs a feature: call add_feature() first");
  if (count == 0) return;
  if (total >= max_layer_items) throw std::length_error("a layer holds fewer than 2^31 points");
  detail::check_finite(path.points);
  if ((!path.z.empty() && path.z.size() != count) || (!path.m.empty() && path.m.size() != count))
    throw std::invalid_argument("a path needs one z or m for each point, or none");
  if (path.kind == PathKind::point && count != 1) throw std::invalid_argument("a point path has one point");
  if (path.kind == PathKind::hole &&
      (path_count(static_cast<FeatureIndex>(size() - 1)) == 0 || path_kinds_.back() < PathKind::shell))
    throw std::invalid_argument("a hole must follow its shell");

  if (total > points_.capacity()) reserve(std::max(total, 2 * points_.capacity()));
  points_.insert(points_.end(), path.points.begin(), path.points.end());
  append_values(z_, path.z, total);
  append_values(m_, path.m, total);
  path_kinds_.push_back(path.kind);
  path_ends_.push_back(static_cast<std::uint32_t>(total));
  ++feature_ends_.back();
}

void Layer::pop_feature() {
  if (feature_ends_.empty()) return;
  feature_ends_.pop_back();
  const std::size_t paths = first_path(static_cast<FeatureIndex>(size()));
  path_ends_.resize(paths);
  path_kinds_.resize(paths);
  points_.resize(first_point(paths));
  if (has_z()) z_.resize(points_.size());
  if (has_m()) m_.resize(points_.size());
}

void Layer::reserve(std::size_t points) {
  if (points <= points_.capacity()) return;
  std::vector<Point> larger;
  detail::reserve_large(larger, points);
  larger.assign(points_.begin(), points_.end());
  points_.swap(larger);
}

void Layer::clear() {
  points_.clear();
  z_.clear();
  m_.clear();
  path_kinds_.clear();
  path_ends_.clear();
  feature_ends_.clear();
}

Path Layer::path(FeatureIndex feature, std::size_t index) const {
  index += first_path(feature);
  const std::size_t first = first_point(index), count = path_ends_[index] - first;
  Path path{path_kinds_[index], points().subspan(first, count)};
  if (has_z()) path.z = std::span(z_).subspan(first, count);
  if (has_m()) path.m = std::span(m_).subspan(first, count);
  return path;
}

MultiPolygon Layer::polygons(FeatureIndex feature) const {
  MultiPolygon polygons;
  for (std::size_t i = 0; i < path_count(feature); ++i) {
    const Path ring = path(feature, i);
    if (ring.kind == PathKind::shell) polygons.push_back({Ring(ring.points.begin(), ring.points.end())});
    if (ring.kind == PathKind::hole)
      polygons.back().holes.emplace_back(ring.points.begin(), ring.points.end());
  }
  return polygons;
}

Box Layer::bounds(FeatureIndex feature) const {
  Box box;
  const std::size_t end = first_point(feature_ends_[feature]);
  for (std::size_t i = first_point(first_path(feature)); i < end; ++i) box.add(points_[i]);
  return box;
}

}  // namespace overlace
