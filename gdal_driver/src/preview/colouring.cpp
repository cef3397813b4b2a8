#include "preview/colouring.hpp"

#include <map>

#include "overlace/mesh.hpp"
#include "preview/ramp.hpp"

namespace overlace::driver {
namespace {

// Whether one could be a shade of the other.
bool same_hue(Colour one, Colour other) {
  const auto order = [](Colour it) {
    const Colour red = it >> 16, green = (it >> 8) & 255, blue = it & 255;
    return std::array{red < green, green < blue, blue < red};
  };
  return order(one) == order(other);
}

class ToolColouring final : public Colouring {
 public:
  void see(const DrawnRow& row) override {
    const Swatch swatch = swatch_of(row);
    has_own_colours_ = static_cast<bool>(row.batch.colour);
    std::vector<Colour>& colours = seen_[{swatch.rank, swatch.label}];
    const auto is_alike = [&](Colour other) { return same_hue(other, swatch.colour); };
    if (colours.size() < 3 && std::ranges::none_of(colours, is_alike)) colours.push_back(swatch.colour);
  }

  Legend settle(bool is_thin) override {
    // So many labels are steps of one ramp, which some of them explain.
    const std::size_t stride = seen_.size() / 10 + 1;
    Legend legend;
    std::size_t left = seen_.size();
    for (auto [key, colours] : seen_) {
      if (--left % stride > 0 && !legend.entries.empty()) continue;
      for (Colour& colour : colours) colour = as_drawn(colour, is_thin);
      legend.entries.push_back({key.second.empty() ? "Result" : key.second, colours});
    }
    return legend;
  }

  Colour colour(const DrawnRow& row, const PictureFrame& /*frame*/, bool is_thin) const override {
    return as_drawn(swatch_of(row).colour, is_thin);
  }

 private:
  static Swatch swatch_of(const DrawnRow& row) {
    return row.batch.colour ? row.batch.colour(row.number)
                            : Swatch(shade(category_colour(row.number), row.number));
  }
  Colour as_drawn(Colour colour, bool is_thin) const {
    return !is_thin || colour == context_colour ? colour : has_own_colours_ ? deepen(colour) : mark_colour;
  }

  std::map<std::pair<std::size_t, std::string>, std::vector<Colour>> seen_;
  bool has_own_colours_ = false;
};

// Triangles have the colour of their mean height, and are lit from the north-west.
class ReliefColouring final : public Colouring {
 public:
  ReliefColouring(const NumberSample& heights, double range) : ramp_(heights, true), range_(range) {}

  void see(const DrawnRow& /*row*/) override {}

  Legend settle(bool /*is_thin*/) override {
    Legend legend{"Height"};
    ramp_.describe(legend);
    return legend;
  }

  Colour colour(const DrawnRow& row, const PictureFrame& frame, bool /*is_thin*/) const override {
    const Path triangle = row.buffer.shapes.path(row.feature, 0);
    const double height = triangle.z[0] / 3 + triangle.z[1] / 3 + triangle.z[2] / 3;
    if (!std::isfinite(height)) return no_value_colour;
    // Heights may be in any unit, so the whole relief is taken to be an eighth of the picture high.
    const double pixels_per_height = std::max(frame.width, frame.height) / 8.0 / range_;
    const auto side = [&](std::size_t corner) {
      const Point from = frame(triangle.points[0]), to = frame(triangle.points[corner]);
      return Point3{to.x - from.x, to.y - from.y, (triangle.z[corner] - triangle.z[0]) * pixels_per_height};
    };
    const Point3 a = side(1), b = side(2);
    const Point3 normal{a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    const double length = std::copysign(std::hypot(normal.x, normal.y, normal.z), normal.z);
    // Level ground keeps the legend's colour.
    const double light = length == 0 ? 0 : (0.7 * normal.z - 0.5 * (normal.x + normal.y)) / length - 0.7;
    return blend(ramp_(height), light > 0 ? white : ink, std::fmin(0.7 * std::abs(light), 0.5));
  }

 private:
  Ramp ramp_;
  double range_;
};

}  // namespace

std::unique_ptr<Colouring> choose_colouring(const Result& result, const std::string& field) {
  std::vector<Field> fields = result.schema.fields;
  Notes untold;
  make_names_unique(fields, untold);
  const Theme& theme = result.schema.theme;
  if (const auto position = field.empty() ? theme.field : find_field(fields, field, "the result"))
    return colouring_by_field(fields[*position], *position, position == theme.field ? theme : Theme{});
  if (result.mesh) {
    NumberSample heights;
    for (const double height : result.mesh->z)
      if (std::isfinite(height)) heights.add(height);
    if (const std::vector<double> sorted = heights.sorted();
        !sorted.empty() && sorted.front() < sorted.back())
      return std::make_unique<ReliefColouring>(heights, sorted.back() - sorted.front());
  }
  return std::make_unique<ToolColouring>();
}

}  // namespace overlace::driver
