#include "preview/canvas.hpp"

#include <cmath>
#include <utility>

namespace overlace::driver {
namespace {

std::array<float, 3> channels_of(Colour colour, float weight) {
  return {weight * (colour >> 16), weight * ((colour >> 8) & 255), weight * (colour & 255)};
}

int pixel_within(double coordinate, int limit) {
  return static_cast<int>(std::clamp<double>(coordinate, 0, limit));
}

}  // namespace

Canvas::Canvas(int width, int height)
    : width_(width),
      height_(height),
      picture_(std::size_t(width) * height, white),
      coat_(picture_.size()),
      steps_(std::size_t(width + 2) * height),
      touched_(height, {width, 0}),
      touched_rows_{height, 0} {}

// The part of an edge within one row adds, to each pixel, the area that lies to the edge's right.
void Canvas::add_in_row(int row, double from_x, double to_x, double height) {
  const double left = std::clamp<double>(std::min(from_x, to_x), 0, width_);
  const double right = std::clamp<double>(std::max(from_x, to_x), 0, width_);
  const int first = static_cast<int>(left), last = static_cast<int>(right);
  float* steps = &steps_[std::size_t(row) * (width_ + 2)];
  for (int column = first; column <= last; ++column) {
    const double begin = std::max<double>(left, column), end = std::min<double>(right, column + 1);
    const double part = first == last ? height : height * (end - begin) / (right - left);
    const double middle = (begin + end) / 2 - column;
    steps[column] += part * (1 - middle);
    steps[column + 1] += part * middle;
  }
  touched_[row] = {std::min(touched_[row].begin, first), std::max(touched_[row].end, last + 2)};
  touched_rows_ = {std::min(touched_rows_.begin, row), std::max(touched_rows_.end, row + 1)};
}

void Canvas::add_edge(Point from, Point to) {
  if (from.y == to.y) return;
  const double sign = from.y < to.y ? 1 : -1;
  if (sign < 0) std::swap(from, to);
  const auto x_at = [&](double y) { return from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y)); };
  for (int row = pixel_within(from.y, height_); row < height_ && row < to.y; ++row) {
    const double top = std::max<double>(from.y, row), bottom = std::min<double>(to.y, row + 1);
    add_in_row(row, x_at(top), x_at(bottom), sign * (bottom - top));
  }
}

void Canvas::fill(Colour colour) {
  for (int row = touched_rows_.begin; row < touched_rows_.end; ++row) {
    const Span span = std::exchange(touched_[row], {width_, 0});
    float sum = 0;
    for (int column = span.begin; column < span.end; ++column) {
      sum += std::exchange(steps_[std::size_t(row) * (width_ + 2) + column], 0.0F);
      if (column >= width_) continue;
      const float covered = std::min(std::abs(sum), 1.0F);
      const std::array<float, 3> added = channels_of(colour, covered);
      Paint& paint = coat_[std::size_t(row) * width_ + column];
      for (std::size_t channel = 0; channel < 3; ++channel) paint.colour[channel] += added[channel];
      paint.weight += covered;
    }
  }
  touched_rows_ = {height_, 0};
}

void Canvas::stroke(Segment segment, double width, Colour colour) {
  const Point from = segment.from, to = segment.to;
  const double reach = width / 2 + 0.5, dx = to.x - from.x, dy = to.y - from.y, square = dx * dx + dy * dy;
  const auto x_at = [&](double y, double level) {
    return dy == 0 ? level : from.x + dx * std::clamp((y - from.y) / dy, 0.0, 1.0);
  };
  const int last_row = pixel_within(std::max(from.y, to.y) + reach + 1, height_);
  for (int row = pixel_within(std::min(from.y, to.y) - reach, height_); row < last_row; ++row) {
    const double y = row + 0.5, one = x_at(y - reach, from.x), other = x_at(y + reach, to.x);
    const int last_column = pixel_within(std::max(one, other) + reach + 1, width_);
    for (int column = pixel_within(std::min(one, other) - reach, width_); column < last_column; ++column) {
      const double px = column + 0.5 - from.x, py = y - from.y;
      const double along = square > 0 ? std::clamp((px * dx + py * dy) / square, 0.0, 1.0) : 0;
      const double off_x = px - along * dx, off_y = py - along * dy;
      const float covered = std::min(1.0, reach - std::sqrt(off_x * off_x + off_y * off_y));
      // The strongest stroke wins, so that joints and shared borders are no darker than the rest.
      Paint& paint = coat_[std::size_t(row) * width_ + column];
      if (covered > paint.weight) paint = {channels_of(colour, covered), covered};
    }
  }
}

double Canvas::coat_area() const {
  double area = 0;
  for (const Paint& paint : coat_) area += std::min(paint.weight, 1.0F);
  return area;
}

void Canvas::lay_coat(double opacity) {
  for (std::size_t pixel = 0; pixel < coat_.size(); ++pixel) {
    const Paint paint = std::exchange(coat_[pixel], {});
    if (paint.weight < 1e-3) continue;
    Colour colour = 0;
    for (const float sum : paint.colour)
      colour = colour << 8 | std::min<Colour>(255, std::lround(sum / paint.weight));
    picture_[pixel] = blend(picture_[pixel], colour, opacity * std::min(paint.weight, 1.0F));
  }
}

std::vector<unsigned char> Canvas::bytes() const {
  std::vector<unsigned char> bytes;
  for (const Colour colour : picture_) {
    for (const int shift : {16, 8, 0}) bytes.push_back((colour >> shift) & 255);
  }
  return bytes;
}

}  // namespace overlace::driver
