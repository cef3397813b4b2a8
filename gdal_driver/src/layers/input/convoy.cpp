#include "layers/input/convoy.hpp"

#include <algorithm>
#include <cmath>

#include "layers/input/collector.hpp"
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

void RawLayer::scan(std::size_t points, const std::optional<Box>& window, Notes& notes,
                    const ChunkConsumer& consume, const std::function<void(std::size_t)>& poll) const {
  Collector(*feed, options, notes, {points, options.spat, window, consume, poll}).run();
}

// Cell by cell, the vertices in it are tried against the edges near it.
const JunctionFinder& Convoy::find_junctions(std::size_t points, detail::Workers& workers) {
  const std::lock_guard lock(finding_);
  if (junctions_) return *junctions_;
  Notes told_later;
  const auto each_chunk = [&](const std::optional<Box>& window, const ChunkConsumer& consume) {
    for (const auto& layer : layers)
      layer->scan(points, window, told_later, consume, [&](std::size_t) { workers.poll(); });
  };
  VertexSample sample;
  Box extent;
  each_chunk({}, [&](Source& chunk) {
    sample.add(chunk.shapes.points());
    extent.add(extent_of(chunk.shapes.points()));
  });

  // Without an index, each cell costs two passes over the file.
  const bool indexed = std::ranges::all_of(layers, [](auto& it) { return it->feed->has_spatial_index(); });
  const std::size_t lot =
      std::max<std::size_t>(std::min(points, SIZE_MAX / 4) * 4, indexed ? 1 << 16 : 1 << 22);
  std::vector<Box> cells;
  divide_among_cells(extent, sample.points, lot / sample.stride + 1, cells);

  // A junction may lie a few last bits outside its edge's box.
  const double margin = 0x1p-47 * std::max({-extent.min.x, -extent.min.y, extent.max.x, extent.max.y});
  std::vector<Point> found;
  for (const Box& cell : cells) {
    std::optional<Box> window;
    if (cells.size() > 1) window = detail::widened(cell, margin);
    std::vector<Point> vertices;
    each_chunk(window, [&](Source& chunk) {
      std::ranges::copy_if(chunk.shapes.points(), std::back_inserter(vertices),
                           [&](Point point) { return cell.contains(point); });
    });
    const JunctionFinder finder(std::move(vertices), workers);
    each_chunk(window, [&](Source& chunk) { finder.collect(chunk.shapes, found); });
  }
  return junctions_.emplace(std::move(found), workers);
}

}  // namespace overlace::driver
