// Any paths give a sound subdivision and valid rows. The bytes are read as near-coincident coordinates.
#include <array>
#include <cmath>

#include "require.hpp"
#include "support/checker.hpp"
#include "support/shapes.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace overlace;
  if (size < 4) return 0;
  const double unit = std::array{1.0, 0.1, 1e-9 / 3, 1e15 / 7}[data[0] & 3];
  const double nudge = std::ldexp(unit, -49 + (data[0] >> 2 & 7)), shift = data[0] & 32 ? 1000 * unit : 0;
  const auto coordinate = [&](int coarse, int fine) {
    return shift + (coarse - 8) * unit + (fine - 8) * nudge;
  };

  // Each path is a byte for its layer, kind and length, then two bytes a point.
  std::vector<Layer> layers(2);
  const std::uint8_t *at = data + 4, *const end = data + std::min<std::size_t>(size, 120);
  for (std::array<bool, 2> after_shell{}; at < end;) {
    const std::uint8_t head = *at++;
    Layer& layer = layers[head & 1];
    if (layer.size() == 0 || (head & 2)) after_shell[head & 1] = layer.path_count(layer.add_feature()) > 0;
    auto kind = static_cast<PathKind>(head >> 2 & 3);
    if (kind == PathKind::hole && !after_shell[head & 1]) kind = PathKind::shell;
    Ring points;
    for (int left = kind == PathKind::point ? 1 : 1 + (head >> 5); left > 0 && end - at >= 2; --left, at += 2)
      points.push_back({coordinate(at[0] & 15, at[1] & 15), coordinate(at[0] >> 4, at[1] >> 4)});
    layer.add_path(
        {kind, points, head & 16 ? std::vector<double>(points.size(), head) : std::vector<double>()});
    after_shell[head & 1] = kind >= PathKind::shell;
  }

  const Overlay overlay(layers, {.grid = data[1] % 4 == 1 ? unit * (data[1] >> 2) / 16 : 0,
                                 .tolerance = data[1] % 4 == 2 ? unit * (data[1] >> 2) / 16 : 0});
  const std::string fault = test::fault_in(overlay);
  test::require(fault.empty(), fault.c_str());
  const Rows rows =
      overlay.select({static_cast<Operation>(data[2] % 7), static_cast<Overlaps>(data[2] / 7 % 3),
                      static_cast<Boundary>(data[2] / 21 % 3), (data[3] & 1) != 0, (data[3] & 2) != 0,
                      data[3] & 4 ? unit * unit : 0, data[3] & 8 ? unit / 4 : 0});
  for (std::size_t row = 0; row < rows.size(); ++row) {
    Layer shape;
    rows.trace(row, shape);
    test::require(shape.path_count(0) > 0 && test::valid_for_geos(shape.polygons(0)), "rows are valid");
  }
  return 0;
}
