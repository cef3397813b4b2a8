#include "layers/input/reprojection_group.hpp"

#include <algorithm>
#include <cmath>

#include "overlace/internal/boxes.hpp"
#include "overlace/internal/ring_nesting.hpp"
#include "overlace/internal/vertex_sample.hpp"

namespace overlace::driver {
namespace {

// Halves the box until each cell has at most `most` of the samples.
void divide_among_cells(const Box& box, std::span<Point> samples, std::size_t most, std::vector<Box>& cells) {
  if (samples.size() <= most) return cells.push_back(box);
  const Box spread = extent_of(samples);
  double Point::*const axis =
      spread.max.x - spread.min.x > spread.max.y - spread.min.y ? &Point::x : &Point::y;
  const std::span<Point> upper = samples.subspan(samples.size() / 2);
  std::ranges::nth_element(samples, upper.begin(), {}, axis);
  Box low = box, high = box;
  low.max.*axis = high.min.*axis = upper.front().*axis;
  divide_among_cells(low, samples.first(samples.size() / 2), most, cells);
  divide_among_cells(high, upper, most, cells);
}

}  // namespace

void ReprojectionGroup::add_twins(const Layer& layer, std::vector<Point>& twins) const {
  for (const Point point : layer.points())
    if (const std::optional<Point> twin = chart_.twin(point)) twins.push_back(*twin);
}

void ReprojectionGroup::add_vertices(const Layer& layer, std::vector<Point>& vertices) const {
  vertices.insert(vertices.end(), layer.points().begin(), layer.points().end());
  add_twins(layer, vertices);
}

// Cell by cell, the vertices in it are tried against the edges near it.
const JunctionFinder& ReprojectionGroup::find_junctions(std::size_t points, detail::Workers& workers) {
  const std::lock_guard lock(finding_);
  if (junctions_) return *junctions_;
  Notes told_later;
  const auto each_chunk = [&](std::span<const Box> window, const ChunkConsumer& consume) {
    for (const auto& layer : layers)
      layer->scan(points, window, told_later, consume, [&](std::size_t) { workers.poll(); });
  };
  VertexSample sample;
  Box extent;
  std::vector<Point> twins;
  each_chunk({}, [&](Table& chunk) {
    sample.add(chunk.shapes.points());
    extent.add(extent_of(chunk.shapes.points()));
    add_twins(chunk.shapes, twins);
  });
  extent.add(extent_of(twins));

  // Without an index, each cell costs two passes over the file.
  const bool indexed = std::ranges::all_of(layers, [](auto& it) { return it->has_spatial_index(); });
  const std::size_t lot =
      std::max<std::size_t>(std::min(points, SIZE_MAX / 4) * 4, indexed ? 1 << 16 : 1 << 22);
  std::vector<Box> cells;
  divide_among_cells(extent, sample.points, lot / sample.stride + 1, cells);

  // A junction may lie a few last bits outside its edge's box.
  const double margin = 0x1p-47 * std::max({-extent.min.x, -extent.min.y, extent.max.x, extent.max.y});
  std::vector<Point> found;
  for (const Box& cell : cells) {
    std::vector<Box> window;
    if (cells.size() > 1) window = {detail::widened(cell, margin)};
    std::vector<Point> vertices;
    const auto add_in_cell = [&](std::span<const Point> some) {
      std::ranges::copy_if(some, std::back_inserter(vertices),
                           [&](Point point) { return cell.contains(point); });
    };
    add_in_cell(twins);
    each_chunk(window, [&](Table& chunk) { add_in_cell(chunk.shapes.points()); });
    const JunctionFinder finder(std::move(vertices), workers);
    each_chunk(window, [&](Table& chunk) { finder.collect(chunk.shapes, found); });
  }
  return junctions_.emplace(std::move(found), workers);
}

}  // namespace overlace::driver
