// Which part of the map a picture shows, and where.
#pragma once
#include "preview/legend.hpp"
#include "table/coordinate_system.hpp"

namespace overlace::driver {

// The bounds of a result, and what to show of its surroundings.
class ShownArea {
 public:
  explicit ShownArea(const Crs& crs) : turn_(is_in_degrees(crs) ? 360 / crs->unit() : 0) {}

  void add(const Path& path);
  // With those features of the inputs that meet the result, unless they would make it small.
  Box box(std::span<const Layer> context) const;
  // A result in degrees that lies on both sides of the antimeridian is shown in one piece. All is then drawn
  // a second time, this much further east. Otherwise it is 0.
  double repeat() const;

 private:
  double turn_;
  // The second has what lies west of Greenwich a turn further east.
  Box plain_, turned_;
};

// From the map to pixels.
struct PictureFrame {
  // As large as fits. `size` is the whole picture's longer side.
  PictureFrame(const Box& box, const Crs& crs, int size, int most_width, int most_height);

  Point operator()(Point point) const {
    const auto bounded = [](double offset) { return std::clamp(offset, -1e12, 1e12); };
    return {width / 2.0 + bounded((point.x - centre.x) * scale.x),
            height / 2.0 - bounded((point.y - centre.y) * scale.y)};
  }
  // Nothing if the frame has no extent, or its middle is off the globe.
  std::optional<PixelLength> pixel_length(const Crs& crs) const;

  int width, height;
  Point centre{0, 0}, scale{0, 0};
};

}  // namespace overlace::driver
