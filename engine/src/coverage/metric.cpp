#include "coverage/metric.hpp"

#include <stdexcept>

namespace overlace::detail {

Metric::Metric(const Grid& grid, double gap_width, const GroundScaleAt& ground, const Box& extent)
    : grid_(grid), unit_(grid.step()) {
  if (!(gap_width >= 0) || std::isinf(gap_width))
    throw std::invalid_argument("the gap width must be finite and not negative");
  if (ground && !extent.empty()) sample(ground, extent);
  width_ = std::clamp(gap_width / unit_, 32.0, 0x1p52);
}

// From pole to pole, 1,024 steps keep the cosine within two millionths.
void Metric::sample(const GroundScaleAt& ground, const Box& extent) {
  constexpr int steps = 1024;
  double most = 0;
  for (int i = 0; i <= steps; ++i) {
    const auto [x, y] = ground(std::lerp(extent.min.y, extent.max.y, 1.0 * i / steps));
    if (!(x >= 0 && y > 0) || std::isinf(x + y)) throw std::invalid_argument("a ground scale is not usable");
    scales_.push_back({x, y});
    most = std::max({most, x, y});
  }
  for (LocalScale& scale : scales_) {
    scale = {std::max(scale.x / most, least_ground_scale), std::max(scale.y / most, least_ground_scale)};
    least_scale_ = std::min({least_scale_, scale.x, scale.y});
  }
  unit_ *= most;
  aspect_ = std::exp2(std::round(std::log2(scales_[steps / 2].x / scales_[steps / 2].y)));
  first_y_ = grid_.scaled(extent.min).y;
  steps_in_pixel_ = steps / std::max(grid_.scaled(extent.max).y - first_y_, 1.0);
}

LocalScale Metric::interpolated(double y) const {
  const double place = std::clamp((y - first_y_) * steps_in_pixel_, 0.0, double(scales_.size() - 1));
  const std::size_t below = std::min(static_cast<std::size_t>(place), scales_.size() - 2);
  const LocalScale low = scales_[below], high = scales_[below + 1];
  const Point mixed = between({low.x, low.y}, {high.x, high.y}, place - double(below));
  return {mixed.x, mixed.y};
}

}  // namespace overlace::detail
