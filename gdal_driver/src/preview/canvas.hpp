// Antialiased drawing. Coordinates are in pixels, y downwards.
#pragma once
#include <array>
#include <vector>

#include "overlace/geometry.hpp"
#include "table/palette.hpp"

namespace overlace::driver {

using namespace processing;

// Shapes gather in a coat, which is then laid over the picture. Within a coat, the colours in a pixel
// are averaged by the area they cover, so neighbours leave no seam and order does not matter.
class Canvas {
 public:
  Canvas(int width, int height);

  // Adds an edge to the outline that fill() takes. Holes run against their shells.
  void add_edge(Point from, Point to);
  void fill(Colour colour);
  // With round ends; a dot if the ends are one.
  void stroke(Segment segment, double width, Colour colour);

  // How many pixels the coat covers.
  double coat_area() const;
  void lay_coat(double opacity);

  // Red, green and blue for each pixel, row by row.
  std::vector<unsigned char> bytes() const;

 private:
  struct Paint {
    std::array<float, 3> colour;  // times the weight
    float weight;
  };
  struct Span {
    int begin, end;
  };
  void add_in_row(int row, double from_x, double to_x, double height);

  int width_, height_;
  std::vector<Colour> picture_;
  std::vector<Paint> coat_;
  // By how much the outline's coverage of each pixel exceeds that of the one to its left.
  std::vector<float> steps_;
  std::vector<Span> touched_;
  Span touched_rows_;
};

}  // namespace overlace::driver
