// A picture of a result.
#pragma once
#include "layers/types.hpp"
#include "table/palette.hpp"

namespace overlace::driver {

struct Scene {
  const Result& result;
  // Drawn faintly behind the rows.
  std::span<const Layer> context = {};
  // The field that colours the rows. If it is empty, the tool chooses.
  std::string field = {};
};

inline constexpr int smallest_preview = 16, largest_preview = 8192;

// Writes a PNG whose longer side has `size` pixels. Throws UsageError, Failure or Cancelled.
void write_preview(const Scene& scene, int size, const std::string& path, const Control& control);

}  // namespace overlace::driver
