// The colours in which tools ask to have their rows drawn.
#pragma once
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string>

namespace overlace::processing {

// 0xRRGGBB
using Colour = std::uint32_t;

inline constexpr Colour white = 0xffffff, ink = 0x26323c, context_colour = 0x8c98a4, gap_colour = 0xe0457b,
                        mark_colour = 0xc8402f;

// A row's colour, and what the legend says of it. Rows with one label may differ in colour.
struct Swatch {
  Swatch(Colour shown, std::string meaning = {}, std::size_t place = 0)
      : colour(shown), label(std::move(meaning)), rank(place) {}

  Colour colour;
  std::string label;
  // The legend is in this order.
  std::size_t rank;
};

inline Colour blend(Colour from, Colour to, double share) {
  Colour mixed = 0;
  for (const int shift : {0, 8, 16}) {
    const double a = (from >> shift) & 255, b = (to >> shift) & 255;
    mixed |= static_cast<Colour>(std::lround(a + (b - a) * share)) << shift;
  }
  return mixed;
}

// For what only this layer covers: strong, so that slivers show.
inline Colour layer_colour(std::size_t layer) {
  constexpr Colour colours[] = {0xf08a3c, 0x3d8fd6, 0xc9509a, 0x8a6a4a};
  return colours[layer % std::size(colours)];
}

inline Colour category_colour(std::size_t category) {
  constexpr Colour colours[] = {0x7cc4a4, 0xf0d27a, 0xb5a3d6, 0xeba79c, 0x8ecad6, 0xbdd484,
                                0xe3b3cf, 0xd6bb96, 0x9fb4dc, 0x9bcf96, 0xc9c3b8};
  return colours[category % std::size(colours)];
}

// From pale at 0 to deep at 1. It gets darker all the way, so it can be read without telling hues apart.
inline Colour ramp_colour(double share) {
  constexpr Colour stops[] = {0xf5df6e, 0x86cb84, 0x2f9fa3, 0x34629c, 0x3a2a70};
  const double place = share * 4;
  const int below = std::min(3, static_cast<int>(place));
  return blend(stops[below], stops[below + 1], place - below);
}

// A little lighter, by an amount that differs between neighbouring rows.
inline Colour shade(Colour colour, std::size_t row) { return blend(colour, white, 0.07 * (row * 3 % 7)); }

// Darker and purer, for lines and points.
inline Colour deepen(Colour colour) {
  const Colour least = std::min({colour >> 16, (colour >> 8) & 255, colour & 255});
  return colour - 0x010101 * (least * 2 / 3);
}

}  // namespace overlace::processing
