// A picture of a result.
#pragma once
#include "layers/table.hpp"
#include "preview/palette.hpp"

namespace overlace::driver {

struct Scene {
  RowSource rows;
  // By default the rows take turns in a palette.
  std::function<Colour(std::size_t row)> colour;
  Crs crs;
  // Drawn faintly behind the rows.
  std::vector<const Layer*> context = {};
  // If given, it goes through the rows lot by lot, in place of `rows`.
  std::function<void(const std::function<void(const RowSource&)>&)> lots = {};
};

inline constexpr int smallest_preview = 16, largest_preview = 8192;

// Writes a PNG whose longer side has `size` pixels. Throws Failure or Cancelled.
void write_preview(const Scene& scene, int size, const std::string& path, const Control& control);

}  // namespace overlace::driver
