#include "layers/input/convoy.hpp"

#include <algorithm>
#include <cmath>

#include "layers/input/collector.hpp"
#include "layers/input/rings.hpp"

namespace overlace::driver {
namespace {

// Every stride-th vertex. The stride doubles whenever those become too many.
struct VertexSample {
  std::vector<Point> points;
  std::size_t stride = 1, seen = 0;
  Box extent;

  void add(std::span<const Point> more) {
    constexpr std::size_t most = 1 << 16;
    while (points.size() * stride < seen + more.size()) {
      points.push_back(more[points.size() * stride - seen]);
      if (points.size() < most) continue;
      for (std::size_t i = 0; i < most / 2; ++i) points[i] = points[2 * i];
      points.resize(most / 2);
      stride *= 2;
    }
    seen += more.size();
    extent.add(extent_of(more));
  }
};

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
  each_chunk({}, [&](Source& chunk) { sample.add(chunk.shapes.points()); });

  // Without an index, each cell costs two passes over the file.
  const bool indexed = std::ranges::all_of(layers, [](auto& it) { return it->feed->has_spatial_index(); });
  const std::size_t lot =
      std::max<std::size_t>(std::min(points, SIZE_MAX / 4) * 4, indexed ? 1 << 16 : 1 << 22);
  std::vector<Box> cells;
  divide_among_cells(sample.extent, sample.points, lot / sample.stride + 1, cells);

  // A junction may lie a few last bits outside its edge's box.
  const auto [low, high] = sample.extent;
  const double margin = 0x1p-47 * std::max({-low.x, -low.y, high.x, high.y});
  std::vector<Point> found;
  for (const Box& cell : cells) {
    std::optional<Box> window;
    if (cells.size() > 1)
      window = {{cell.min.x - margin, cell.min.y - margin}, {cell.max.x + margin, cell.max.y + margin}};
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
