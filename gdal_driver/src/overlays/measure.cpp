#include "overlays/measure.hpp"

#include <geodesic.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "overlace/internal/parallel.hpp"

namespace overlace::driver {

Ruler::Ruler(const Crs& crs, const Box& extent, Notes& notes) {
  if (!is_in_degrees(crs)) return;
  OGRSpatialReferenceH handle = const_cast<OGRSpatialReference*>(crs.get());
  degrees_per_unit_ = OSRGetAngularUnits(handle, nullptr) * 180 / std::numbers::pi;
  if (std::abs(degrees_per_unit_ - 1) < 1e-9) degrees_per_unit_ = 1;
  if (!extent.empty() && std::max(-extent.min.y, extent.max.y) * degrees_per_unit_ > 90.01) {
    notes.warn(
        "the CRS is geographic, but y goes beyond 90 degrees, so sizes are measured in the plane; "
        "give the true CRS with -a_srs");
    return;
  }
  const double inverse_flattening = OSRGetInvFlattening(handle, nullptr);
  ellipsoid_ = std::make_shared<geod_geodesic>();
  geod_init(ellipsoid_.get(), OSRGetSemiMajor(handle, nullptr),
            inverse_flattening > 0 ? 1 / inverse_flattening : 0);
  double latitudes[] = {0, 0, 90}, longitudes[] = {0, 90, 0}, octant = 0;
  geod_polygonarea(ellipsoid_.get(), latitudes, longitudes, 3, &octant, nullptr);
  surface_ = 8 * octant;
}

double Ruler::geodesic_size(const Path& path) const {
  const bool is_line = path.kind == PathKind::line;
  geod_polygon figure;
  geod_polygon_init(&figure, is_line);
  Point last = path.points[0];
  for (const Point point : path.points) {
    // A geodesic would take the other way round the earth, so so wide an edge is followed as drawn.
    const double width = std::abs(point.x - last.x) * degrees_per_unit_;
    const int steps = width < 180 ? 1 : 3600;
    for (int step = steps - 1; step >= 0; --step) {
      const double back = static_cast<double>(step) / steps;
      const double latitude = (point.y + (last.y - point.y) * back) * degrees_per_unit_;
      const double longitude = (point.x + (last.x - point.x) * back) * degrees_per_unit_;
      geod_polygon_addpoint(ellipsoid_.get(), &figure, std::clamp(latitude, -90.0, 90.0), longitude);
    }
    last = point;
  }
  double area = 0, length = 0;
  const double drawn = signed_ring_area(path.points) * degrees_per_unit_ * degrees_per_unit_;
  geod_polygon_compute(ellipsoid_.get(), &figure, drawn < 0, 1, &area, &length);
  if (is_line) return length;
  // The area is known only up to whole earths. A ring around half of one covers a third of the plane map.
  return std::abs(drawn) > 360.0 * 180 / 4 && area < surface_ / 100 ? area + surface_ : std::abs(area);
}

Sizes Ruler::operator()(const Layer& layer, FeatureIndex feature) const {
  if (!ellipsoid_) return planar_sizes(layer, feature);
  return sum_over_paths(layer, feature, [this](const Path& path) { return geodesic_size(path); });
}

std::vector<OwnSizes> measure_rows(const Rows& rows, const Ruler& ruler, const Control& control) {
  std::vector<OwnSizes> sizes(rows.size());
  detail::Workers workers(control);
  workers.for_blocks(rows.size(), 256, [&](std::size_t begin, std::size_t end) {
    Layer shape;
    for (std::size_t row = begin; row < end; ++row) {
      shape.clear();
      rows.trace(row, shape);
      sizes[row] = OwnSizes(rows, row, shape, 0, std::cref(ruler));
    }
  });
  return sizes;
}

void FeatureSizes::add(const Rows& pieces, const Ruler& ruler, const Control& control, double sign) {
  const std::vector<OwnSizes> measured = measure_rows(pieces, ruler, control);
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    for (std::size_t layer = 0; layer < sums_.size(); ++layer) {
      std::size_t position = 0;
      for (const FeatureIndex feature : pieces.features(piece, layer)) {
        const Sizes own = measured[piece].of(layer, position++);
        for (std::size_t dimension = 0; dimension < 3; ++dimension) {
          if (own[dimension] == 0) continue;
          std::vector<RepeatableSum>& sums = sums_[layer][dimension];
          if (feature >= sums.size()) sums.resize(feature + 1);
          sums[feature].add(sign * own[dimension]);
        }
      }
    }
  }
}

Sizes FeatureSizes::operator()(std::size_t layer, FeatureIndex feature) const {
  if (!numbers[layer].empty()) feature = numbers[layer][feature];
  Sizes sizes{};
  for (std::size_t dimension = 0; dimension < 3; ++dimension)
    if (feature < sums_[layer][dimension].size()) sizes[dimension] = sums_[layer][dimension][feature].value();
  return sizes;
}

}  // namespace overlace::driver
