#include "buffer/offset.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

namespace overlace {
namespace detail {
namespace {

constexpr double quarter_turn = std::numbers::pi / 2;

// A chord over the angle a of a unit circle is 1 - cos(a / 2) deep, which is this without cancellation.
double chord_depth(double angle) { return 2 * std::sin(angle / 4) * std::sin(angle / 4); }

unsigned segments_for(double distance, const BufferStyle& style) {
  if (!(style.max_error >= 0)) throw std::invalid_argument("a buffer's max_error must not be negative");
  double segments = style.segments;
  if (style.max_error > 0) {
    const double angle = 4 * std::asin(std::sqrt(std::min(1.0, style.max_error / distance) / 2));
    segments = std::ceil(quarter_turn / angle);
  }
  if (segments < 1 || segments > most_buffer_segments) {
    throw std::invalid_argument("a buffer needs from 1 to " + std::to_string(most_buffer_segments) +
                                " segments to a quarter circle");
  }
  return static_cast<unsigned>(segments);
}

}  // namespace

Offset::Offset(double signed_distance, const BufferStyle& given, double magnitude)
    : style(given), distance(std::abs(signed_distance)), shrinks(signed_distance < 0) {
  if (!std::isfinite(distance)) throw std::invalid_argument("a buffer's distance must be finite");
  if (!(style.mitre_limit >= 1)) throw std::invalid_argument("a mitre limit must be at least 1");
  // A mitre longer than this has its tip among the rounding errors of its edges' directions.
  style.mitre_limit = std::min(style.mitre_limit, 0x1p26);
  if (magnitude + distance * (1 + style.mitre_limit) > 1e300)
    throw std::invalid_argument("a buffer must not reach beyond 1e300");
  segments = segments_for(distance, style);
  chord_angle = quarter_turn / segments;
  chord_cosine = std::cos(chord_angle);
  const double depth = chord_depth(chord_angle);
  error = distance * depth;
  resolution = std::max(0x1p-44 * (magnitude + distance), 0x1p-1020);
  if (distance < resolution) distance = 0;
  // Beside a bridge of width w, no point is further than sqrt(D^2 + w^2 / 4) < D + w^2 / 8D from its ends.
  // That may be half the error, and no more than with the default chords, so that coarse arcs keep the shape.
  widest_bridge = 2 * distance * std::sqrt(std::min(depth, 0.005));
}

}  // namespace detail

double buffer_error(double distance, const BufferStyle& style) {
  return detail::Offset(distance, style, 0).error;
}

}  // namespace overlace
