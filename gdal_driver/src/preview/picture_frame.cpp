#include "preview/picture_frame.hpp"

#include <numbers>

namespace overlace::driver {
namespace {

double longer_side(const Box& box) { return std::max(box.max.x - box.min.x, box.max.y - box.min.y); }

}  // namespace

void ShownArea::add(const Path& path) {
  Box box;
  for (const Point point : path.points) box.add(point);
  plain_.add(box);
  const double shift = box.min.x + box.max.x < 0 ? turn_ : 0;
  turned_.add(Box{{box.min.x + shift, box.min.y}, {box.max.x + shift, box.max.y}});
}

double ShownArea::repeat() const {
  return !plain_.empty() && turned_.max.x - turned_.min.x < 0.75 * (plain_.max.x - plain_.min.x) ? turn_ : 0;
}

Box ShownArea::box(std::span<const Layer> context) const {
  if (repeat() != 0) return turned_;
  Box around = plain_, all = plain_;
  for (const Layer& layer : context) {
    for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
      const Box bounds = layer.bounds(feature);
      all.add(bounds);
      if (bounds.meets(plain_)) around.add(bounds);
    }
  }
  // Nothing, or a single point, has no size of its own to show.
  if (longer_side(plain_) <= 0) return longer_side(around) > 0 ? around : all;
  return longer_side(around) < 2 * longer_side(plain_) ? around : plain_;
}

PictureFrame::PictureFrame(const Box& box, const Crs& crs, int size, int most_width, int most_height)
    : width(most_width), height(std::min(most_height, size / 4)) {
  if (box.empty()) return;
  centre = {box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2};
  // Degrees of longitude shrink towards the poles.
  const double latitude = is_in_degrees(crs) ? centre.y * crs->unit() : 0;
  const double stretch = std::abs(latitude) < 85 ? std::cos(latitude * std::numbers::pi / 180) : 1;
  const double half_wide = (box.max.x - centre.x) * stretch, half_high = box.max.y - centre.y;
  if (std::max(half_wide, half_high) < 1e-300) return;
  const double margin = 0.03 * size;
  scale.y = 1 / std::max(half_wide / (most_width / 2.0 - margin), half_high / (most_height / 2.0 - margin));
  scale.x = scale.y * stretch;
  const auto pixels = [&](double half) {
    return static_cast<int>(std::lround(2 * (half * scale.y + margin)));
  };
  width = pixels(half_wide);
  height = std::max(height, pixels(half_high));
}

std::optional<PixelLength> PictureFrame::pixel_length(const Crs& crs) const {
  if (scale.x == 0) return std::nullopt;
  if (!crs) return PixelLength{1 / scale.x, false};
  if (!crs->is_on_ellipsoid()) return PixelLength{crs->unit() / scale.x, true};
  // Measured on the ground, since a metre of the map may be far from one.
  const auto at = [&](double pixels_up) {
    const double half = width / 20.0, y = centre.y + pixels_up / scale.y;
    const Point ends[] = {{centre.x - half / scale.x, y}, {centre.x + half / scale.x, y}};
    Layer line;
    line.add_feature();
    line.add_path({PathKind::line, ends});
    return crs->ground_sizes(line, 0).value_or(Sizes{})[1] / (2 * half);
  };
  const double length = at(0);
  if (!(length > 0)) return std::nullopt;
  const auto differs = [&](double other) { return std::abs(other / length - 1) > 0.1; };
  return PixelLength{length, true, differs(at(0.4 * height)) || differs(at(-0.4 * height))};
}

}  // namespace overlace::driver
