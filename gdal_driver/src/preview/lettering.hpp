// Text on a canvas, in the outlines of DejaVu Sans. A character that the font lacks is drawn as a box.
#pragma once
#include <string>
#include <string_view>

#include "preview/canvas.hpp"

namespace overlace::driver {

// `size` is the font's, in pixels. Texts are UTF-8.
double text_width(std::string_view text, double size);
// With an ellipsis in place of its middle, if it is too wide.
std::string text_within(std::string_view text, double size, double width);
// `start` is the left end of the baseline.
void draw_text(Canvas& canvas, std::string_view text, Point start, double size, Colour colour);

}  // namespace overlace::driver
