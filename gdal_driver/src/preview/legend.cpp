#include "preview/legend.hpp"

#include <fmt/core.h>

#include "preview/lettering.hpp"

namespace overlace::driver {
namespace {

constexpr int smallest_with_text = 200;
// In multiples of the font's size.
constexpr double patch_width = 1.6, label_offset = 2, entry_gap = 1.2, half_letter_height = 0.36;

void fill_box(Canvas& canvas, Point min, Point max, Colour colour) {
  for (Point* corner : {&min, &max}) *corner = {std::round(corner->x), std::round(corner->y)};
  canvas.add_edge(min, {min.x, max.y});
  canvas.add_edge(max, {max.x, min.y});
  canvas.fill(colour);
}

// Side by side, from `left` on.
void fill_patch(Canvas& canvas, std::span<const Colour> colours, Point left, double width, double height) {
  const double step = width / colours.size();
  for (std::size_t i = 0; i < colours.size(); ++i) {
    fill_box(canvas, {left.x + i * step, left.y - height / 2}, {left.x + (i + 1) * step, left.y + height / 2},
             colours[i]);
  }
}

// The greatest of 1, 2 and 5 times a power of ten that is not more.
double round_length(double most) {
  const double power = std::pow(10, std::floor(std::log10(most)));
  return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
}

// With so many significant digits, but all before the point, and no exponent unless it is huge or tiny.
std::string legend_number(double number, int digits = 6) {
  std::string text = fmt::format("{:.{}g}", number + 0.0, digits);
  if (std::abs(number) < 1e15 && text.find("e+") != std::string::npos) text = fmt::format("{:.0f}", number);
  // Groups of three digits make a long number readable, but a year has none.
  const std::size_t first = number < 0, end = std::min(text.find_first_of(".e"), text.size());
  for (std::size_t at = end; end > first + 4 && at > first + 3; at -= 3) text.insert(at - 3, ",");
  return text;
}

}  // namespace

std::vector<std::string> legend_numbers(std::span<const double> numbers) {
  for (int digits = 6;; ++digits) {
    std::vector<std::string> labels;
    for (const double number : numbers) labels.push_back(legend_number(number, digits));
    if (digits == 17 || std::ranges::adjacent_find(labels) == labels.end()) return labels;
  }
}

LegendStrip::LegendStrip(Legend legend, int width, int size)
    : legend_(std::move(legend)),
      width_(width),
      font_(std::max(10.0, 7 + size / 100.0)),
      line_(1.6 * font_),
      margin_(0.03 * size) {
  if (size < smallest_with_text) return;
  // Labels are shortened until the strip leaves most of the picture to the map.
  for (int columns = 1; columns <= 4 && (columns == 1 || height_ > 0.45 * size); ++columns)
    place_entries((width_ - 2 * margin_ + entry_gap * font_) / columns - (label_offset + entry_gap) * font_);
}

double LegendStrip::entry_width(const LegendEntry& entry) const {
  return label_offset * font_ + text_width(entry.label, font_);
}

// From the top: the title, the ramp and its ticks, the entries, and the scale bar.
void LegendStrip::place_entries(double widest) {
  double lines = !legend_.title.empty() + (legend_.ramp.empty() ? 0 : 1.8), x = HUGE_VAL;
  places_.clear();
  for (LegendEntry& entry : legend_.entries) {
    entry.label = text_within(entry.label, font_, widest);
    const double length = entry_width(entry);
    if (x + length > width_ - margin_) x = margin_, ++lines;
    places_.push_back({x, (lines - 0.5) * line_});
    x += length + entry_gap * font_;
  }
  height_ = static_cast<int>(std::ceil((lines + 1.2) * line_ + margin_ / 2));
}

void LegendStrip::draw(Canvas& canvas, double top, std::optional<PixelLength> pixel) const {
  if (height_ == 0) return;
  // Inputs may reach beyond the map's frame.
  fill_box(canvas, {0, top}, {width_, top + height_}, white);
  canvas.lay_coat(1);
  top += 0.2 * line_;
  const double drop = half_letter_height * font_;
  draw_text(canvas, text_within(legend_.title, font_, width_ - 2 * margin_),
            {margin_, top + line_ / 2 + drop}, font_, ink);
  if (!legend_.ramp.empty()) draw_ramp(canvas, top + !legend_.title.empty() * line_);
  for (std::size_t i = 0; i < places_.size(); ++i)
    draw_entry(canvas, legend_.entries[i], {places_[i].x, top + places_[i].y});
  const double last_line = top + height_ - margin_ / 2 - 0.7 * line_;
  const double x = pixel ? draw_scale_bar(canvas, last_line, *pixel) + 2 * entry_gap * font_ : margin_;
  if (legend_.backdrop && x + entry_width(*legend_.backdrop) <= width_ - margin_)
    draw_entry(canvas, *legend_.backdrop, {x, last_line});
  canvas.lay_coat(1);
}

void LegendStrip::draw_entry(Canvas& canvas, const LegendEntry& entry, Point left) const {
  fill_patch(canvas, entry.colours, left, patch_width * font_, font_);
  draw_text(canvas, entry.label, {left.x + label_offset * font_, left.y + half_letter_height * font_}, font_,
            ink);
}

void LegendStrip::draw_ramp(Canvas& canvas, double top) const {
  const double length = std::min(width_ - 2 * margin_, 45 * font_);
  fill_patch(canvas, legend_.ramp, {margin_, top + 0.4 * line_}, length, font_);
  const std::size_t last = legend_.ticks.size() - 1;
  const double last_start = margin_ + length - text_width(legend_.ticks[last], font_);
  double taken = -HUGE_VAL;
  for (std::size_t i = 0; i <= last; ++i) {
    const double x = margin_ + (length - 1) * i / last, width = text_width(legend_.ticks[i], font_);
    const double start = i == 0 ? margin_ : i == last ? last_start : x - width / 2;
    // The two ends always have their labels, and the others where there is room.
    if (i > 0 && i < last && (start < taken + font_ / 2 || start + width + font_ / 2 > last_start)) continue;
    fill_box(canvas, {x, top + 0.4 * line_ + font_ / 2}, {x + 1, top + 0.4 * line_ + 0.8 * font_}, ink);
    draw_text(canvas, legend_.ticks[i], {start, top + 1.55 * line_}, font_, ink);
    taken = start + width;
  }
}

double LegendStrip::draw_scale_bar(Canvas& canvas, double middle, PixelLength pixel) const {
  const double length = round_length(pixel.length * width_ / 4), end = margin_ + length / pixel.length;
  std::string label = !pixel.is_in_metres ? legend_number(length) + (length == 1 ? " unit" : " units")
                      : length >= 1000    ? legend_number(length / 1000) + " km"
                                          : legend_number(length) + " m";
  if (pixel.varies) label += " at the centre";
  const double half = std::max(1.0, font_ / 9);
  fill_box(canvas, {margin_, middle - half}, {end, middle + half}, ink);
  for (const double x : {margin_, end - std::round(half)})
    fill_box(canvas, {x, middle - 3 * half}, {x + std::round(half), middle + 3 * half}, ink);
  draw_text(canvas, label, {end + font_ / 2, middle + half_letter_height * font_}, font_, ink);
  return end + font_ / 2 + text_width(label, font_);
}

}  // namespace overlace::driver
