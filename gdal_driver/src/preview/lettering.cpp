#include "preview/lettering.hpp"

#include <bit>
#include <map>

namespace overlace::driver {
namespace {

// font/make_glyphs.py describes these numbers.
constexpr std::uint16_t font_numbers[] = {
#include <glyphs.inc>
};
constexpr double font_units = 2048;
constexpr char32_t box_character = 0x25a1;

struct OutlinePoint {
  Point place;
  // Otherwise it is the control point of a quadratic curve.
  bool is_on_curve;
};

// In shares of the font's size, with y downwards.
struct Glyph {
  double advance;
  std::vector<std::vector<OutlinePoint>> contours;
};

std::map<char32_t, Glyph> read_font() {
  std::map<char32_t, Glyph> font;
  const std::uint16_t* at = font_numbers;
  const auto next = [&]() -> int { return static_cast<std::int16_t>(*at++); };
  while (at < std::end(font_numbers)) {
    Glyph& glyph = font[next()];
    glyph.advance = next() / font_units;
    glyph.contours.resize(next());
    for (std::vector<OutlinePoint>& contour : glyph.contours) {
      for (int points = next(); points > 0; --points) {
        const int x = next(), y = next();
        contour.push_back({{(x >> 1) / font_units, -y / font_units}, (x & 1) == 1});
      }
    }
  }
  return font;
}

// Takes the first character off the text.
const Glyph& take_glyph(std::string_view& text) {
  static const std::map<char32_t, Glyph> font = read_font();
  const auto lead = static_cast<unsigned char>(text[0]);
  const int ones = std::countl_one(lead);
  const std::size_t length = std::clamp<std::size_t>(ones, 1, text.size());
  char32_t code = lead & (0x7f >> ones);
  for (const char byte : text.substr(1, length - 1)) code = code << 6 | (byte & 0x3f);
  text.remove_prefix(length);
  const auto found = font.find(std::max(code, U' '));
  return found == font.end() ? font.at(box_character) : found->second;
}

Point point_between(Point from, Point to, double share) {
  return {std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)};
}

// As in TrueType, the curve passes midway between two control points that follow each other.
std::vector<Point> flattened(std::span<const OutlinePoint> contour) {
  constexpr int chords = 5;
  std::vector<Point> points;
  for (std::size_t i = 0; i < contour.size(); ++i) {
    const auto [place, is_on_curve] = contour[i];
    if (is_on_curve) {
      points.push_back(place);
      continue;
    }
    const auto end_towards = [&, place = place](std::size_t neighbour) {
      const OutlinePoint& other = contour[neighbour % contour.size()];
      return other.is_on_curve ? other.place : point_between(place, other.place, 0.5);
    };
    const Point from = end_towards(i + contour.size() - 1), to = end_towards(i + 1);
    for (int step = 0; step <= chords; ++step) {
      const double share = static_cast<double>(step) / chords;
      points.push_back(
          point_between(point_between(from, place, share), point_between(place, to, share), share));
    }
  }
  return points;
}

}  // namespace

double text_width(std::string_view text, double size) {
  double width = 0;
  while (!text.empty()) width += take_glyph(text).advance;
  return width * size;
}

std::string text_within(std::string_view text, double size, double width) {
  const double whole = text_width(text, size);
  if (whole <= width) return std::string(text);
  const std::string ellipsis = "\xe2\x80\xa6";
  const double half = (width - text_width(ellipsis, size)) / 2;
  std::string_view rest = text;
  std::size_t head = 0;
  for (double passed = 0; !rest.empty() && whole - passed > half;) {
    passed += take_glyph(rest).advance * size;
    if (passed <= half) head = text.size() - rest.size();
  }
  return std::string(text.substr(0, head)) + ellipsis + std::string(rest);
}

void draw_text(Canvas& canvas, std::string_view text, Point start, double size, Colour colour) {
  // On a row of whole pixels, small letters are sharper.
  start.y = std::round(start.y);
  const auto placed = [&](Point point) { return Point{start.x + point.x * size, start.y + point.y * size}; };
  while (!text.empty()) {
    const Glyph& glyph = take_glyph(text);
    for (const std::vector<OutlinePoint>& contour : glyph.contours) {
      const std::vector<Point> points = flattened(contour);
      for (std::size_t i = 0; i < points.size(); ++i)
        canvas.add_edge(placed(points[i]), placed(points[(i + 1) % points.size()]));
    }
    start.x += glyph.advance * size;
  }
  canvas.fill(colour);
}

}  // namespace overlace::driver
