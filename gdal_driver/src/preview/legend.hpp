// The legend and the scale bar. They stand in a strip below the map, so they hide nothing.
#pragma once
#include <optional>

#include "preview/canvas.hpp"

namespace overlace::driver {

struct LegendEntry {
  std::string label;
  // Several are drawn side by side.
  std::vector<Colour> colours;
};

struct Legend {
  std::string title = {};
  // A bar of these colours, with these labels at even steps from end to end.
  std::vector<Colour> ramp = {};
  std::vector<std::string> ticks = {};
  std::vector<LegendEntry> entries = {};
  // For what is drawn behind the result. It stands beside the scale bar, if there is room.
  std::optional<LegendEntry> backdrop = {};
};

// What a pixel stands for, across the middle of the map.
struct PixelLength {
  double length;
  // Otherwise it is in the map's own, unknown units.
  bool is_in_metres;
  // Whether it is much more or less at the top or the bottom.
  bool varies = false;
};

class LegendStrip {
 public:
  // For a picture of this width, whose longer side has `size` pixels.
  LegendStrip(Legend legend, int width, int size);

  // Zero where the picture is too small for text.
  int height() const { return height_; }
  void draw(Canvas& canvas, double top, std::optional<PixelLength> pixel) const;

 private:
  double entry_width(const LegendEntry& entry) const;
  void place_entries(double widest);
  void draw_ramp(Canvas& canvas, double top) const;
  void draw_entry(Canvas& canvas, const LegendEntry& entry, Point left) const;
  // Returns where its label ends.
  double draw_scale_bar(Canvas& canvas, double middle, PixelLength pixel) const;

  Legend legend_;
  double width_, font_, line_, margin_;
  // Of each entry: its left end, and its middle below the strip's top.
  std::vector<Point> places_;
  int height_ = 0;
};

// Labels for ascending numbers, with enough digits to tell them apart.
std::vector<std::string> legend_numbers(std::span<const double> numbers);

}  // namespace overlace::driver
