#include "tools/mesh/sites.hpp"

#include <cmath>

#include "overlace/internal/mesh_points.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::processing {
namespace {

// How many points have another height than the one that stands for their place.
std::size_t count_overruled_heights(const Sites& sites) {
  const std::vector<std::uint32_t> stand_ins = detail::site_representatives(sites.points, sites.z);
  std::size_t count = 0;
  for (std::size_t i = 0; i < sites.z.size(); ++i)
    count += !std::isnan(sites.z[i]) && sites.z[i] != sites.z[stand_ins[i]];
  return count;
}

}  // namespace

Sites gather_sites(const Table& source, Kinds kinds, Notes& notes) {
  if (is_in_degrees(source.crs)) {
    notes.warn(
        code::in_degrees,
        "{input} is in degrees, which are taken as planar; for true distances give a projected {option}",
        source.name, option::target_crs);
  }
  Sites sites;
  for (FeatureIndex feature = 0; feature < source.shapes.size(); ++feature) {
    for (std::size_t i = 0; i < source.shapes.path_count(feature); ++i) {
      const Path path = source.shapes.path(feature, i);
      if (!includes(kinds, kind_of_dimension(dimension_of(path.kind)))) continue;
      sites.points.insert(sites.points.end(), path.points.begin(), path.points.end());
      sites.z.insert(sites.z.end(), path.z.begin(), path.z.end());
    }
    if (sites.features.size() == sites.points.size())
      sites.remarks.push_back({Remark::Kind::empty, 0, feature});
    sites.features.resize(sites.points.size(), feature);
  }
  return sites;
}

SurfaceInput::SurfaceInput(const Inputs& inputs, const Arguments& arguments, Notes& notes)
    : source_(inputs.tables[0]), sites_(gather_sites(source_, Kinds::any, notes)) {
  if (const Table* breaklines = inputs.table_of(option::breaklines)) breaklines_ = &breaklines->shapes;
  if (const auto field = inputs.field(option::height, arguments)) {
    sites_.z.clear();
    for (const FeatureIndex feature : sites_.features)
      sites_.z.push_back(source_.columns[*field].number(feature).value_or(NAN));
  }
  if (sites_.z.empty()) return;
  std::size_t bare = 0;
  for (double& z : sites_.z)
    if (!std::isfinite(z)) z = NAN, ++bare;
  if (bare > 0)
    notes.warn(code::missing_heights, "{input}: samples without a height, which follow the others: {count}",
               source_.name, bare);
  if (const std::size_t count = count_overruled_heights(sites_))
    notes.warn(code::ambiguous_input,
               "{input}: samples that repeat a place with another height, where the first counts: {count}",
               source_.name, count);
}

void SurfaceInput::require_area() const {
  std::vector<Point> line;
  for (const auto points :
       {std::span(sites_.points), breaklines_ ? breaklines_->points() : std::span<const Point>()}) {
    for (const Point p : points) {
      if (line.size() == 2 && detail::orient(line[0], line[1], p) != 0) return;
      if (line.empty() || (line.size() == 1 && p != line[0])) line.push_back(p);
    }
  }
  throw Failure(code::too_few_points,
                "{input} makes no triangle: that takes three points that are not on one line", source_.name);
}

void SurfaceInput::require_heights() const {
  if (std::ranges::any_of(sites_.z, [](double z) { return !std::isnan(z); }) ||
      (breaklines_ && breaklines_->has_z()))
    return;
  throw UsageError(code::missing_heights,
                   "{input} has no heights: give it Z values, or name a field of numbers with {option}",
                   source_.name, option::height);
}

}  // namespace overlace::processing
