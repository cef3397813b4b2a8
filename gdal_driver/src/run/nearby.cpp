#include "run/nearby.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "overlace/internal/boxes.hpp"
#include "overlace/internal/parallel.hpp"
#include "overlace/internal/progress.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::driver {
namespace {

// The area of `extent` within the boxes, as a share of it. Overlaps count twice.
double share_within(const Box& extent, std::span<const Box> boxes) {
  const auto share = [](double low, double high, double from, double to) {
    return high > low ? std::max(0.0, std::min(high, to) - std::max(low, from)) / (high - low) : 1.0;
  };
  double sum = 0;
  for (const Box& box : boxes) {
    sum += share(extent.min.x, extent.max.x, box.min.x, box.max.x) *
           share(extent.min.y, extent.max.y, box.min.y, box.max.y);
  }
  return sum;
}

// A layer to read first, as it may well be a small mask for another. Headers can be out of date, so
// they only ever decide the order of reading.
std::optional<std::size_t> likely_mask(std::span<Reader> readers, const std::vector<bool>& only_near) {
  std::optional<std::size_t> best;
  double best_share = 2;
  for (std::size_t large = 0; large < readers.size(); ++large) {
    if (!only_near[large]) continue;
    for (std::size_t mask = 0; mask < readers.size(); ++mask) {
      if (mask == large) continue;
      const Box extent = readers[mask].extent();
      const double share = extent.empty() ? 1 : share_within(readers[large].extent(), {&extent, 1});
      const bool few = readers[mask].count().value_or(0) * 100 < readers[large].count().value_or(0);
      if ((share < 0.5 || few) && share < best_share) best = mask, best_share = share;
    }
  }
  return best;
}

// Clears the flags of the layers that will be read whole in any case.
std::optional<std::size_t> choose_mask(std::span<Reader> readers, std::vector<bool>& only_near) {
  // A small layer is read whole, so that the summary accounts for all of it.
  for (std::size_t i = 0; i < readers.size(); ++i) {
    only_near[i] = only_near[i] && readers[i].has_spatial_index() && readers[i].count().value_or(100) >= 100;
  }
  const std::optional<std::size_t> mask = likely_mask(readers, only_near);
  for (std::size_t i = 0; i < readers.size(); ++i) only_near[i] = only_near[i] && mask && i != *mask;
  return mask;
}

using LayerVisitor = std::function<void(const Layer&)>;

// Boxes that together cover a layer, whose extent is `whole`: one, or several where its parts lie far apart.
std::vector<Box> covering_windows(const Box& whole,
                                  const std::function<void(const LayerVisitor&)>& for_chunks, double margin) {
  constexpr int side = 8;
  if (whole.empty()) return {};
  const auto cell = [](double value, double low, double high) {
    return high > low
               ? std::min(side - 1, static_cast<int>((value / 2 - low / 2) / (high / 2 - low / 2) * side))
               : 0;
  };
  std::vector<Box> windows(side * side);
  for_chunks([&](const Layer& layer) {
    for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
      for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
        const std::span<const Point> points = layer.path(feature, i).points;
        const int column = cell(points[0].x, whole.min.x, whole.max.x),
                  row = cell(points[0].y, whole.min.y, whole.max.y);
        for (const Point point : points) windows[row * side + column].add(point);
      }
    }
  });
  std::erase_if(windows, [](const Box& box) { return box.empty(); });
  if (share_within(whole, windows) > 0.25) windows = {whole};
  // Rounding can make features touch that lie a hair apart.
  margin += 0x1p-40 * std::max({-whole.min.x, -whole.min.y, whole.max.x, whole.max.y});
  for (Box& box : windows) box = detail::widened(box, margin);
  return windows;
}

bool worth_windows(Reader& reader, std::span<const Box> windows) {
  return !windows.empty() && share_within(reader.extent(), windows) < 0.5;
}

}  // namespace

std::vector<Table> read_nearby(std::span<Reader> readers, std::vector<bool>& only_near, double margin,
                               Notes& notes, const Control& control) {
  const std::optional<std::size_t> mask = choose_mask(readers, only_near);
  if (!mask) return read_all(readers, control);
  std::vector<Table> sources(readers.size());
  auto next_part = [&, done = 0.0]() mutable {
    done += 1;
    return share_of(control, (done - 1) / readers.size(), done / readers.size());
  };
  sources[*mask] = readers[*mask].read(next_part());
  const std::vector<Box> windows = covering_windows(
      extent_of(sources[*mask].shapes.points()),
      [&](const LayerVisitor& visit) { visit(sources[*mask].shapes); }, margin);
  for (std::size_t i = 0; i < readers.size(); ++i) {
    if (i == *mask) continue;
    Reader& reader = readers[i];
    only_near[i] = only_near[i] && worth_windows(reader, windows);
    if (only_near[i]) reader.set_windows(windows);
    sources[i] = reader.read(next_part());
    if (only_near[i] && sources[i].ids.empty()) warn_of_no_meeting(sources[i], sources[*mask], notes);
  }
  check_wild_coordinates(sources, readers[0]);
  return sources;
}

void stream_nearby(std::span<Reader> readers, std::vector<bool>& only_near, double margin, std::size_t points,
                   const std::function<void(std::size_t layer, Table& chunk)>& consume, Notes& notes,
                   const Control& control) {
  for (Reader& reader : readers) reader.set_windows({});
  detail::Workers workers(control);
  std::vector<std::atomic<double>> shares(readers.size());
  std::vector<Box> extents(readers.size());
  const auto steering = [&](std::size_t layer) {
    return Control{control.threads, [&, layer](double share) {
                     shares[layer] = share;
                     workers.report_progress(std::accumulate(shares.begin(), shares.end(), 0.0) /
                                             static_cast<double>(shares.size()));
                     return true;
                   }};
  };
  const auto stream_all = [&](std::size_t layer) {
    readers[layer].stream(
        points,
        [&](Table& chunk) {
          extents[layer].add(extent_of(chunk.shapes.points()));
          consume(layer, chunk);
        },
        steering(layer));
  };
  const std::optional<std::size_t> mask = choose_mask(readers, only_near);
  if (!mask) {
    workers.for_each(readers.size(), 1, stream_all);
    warn_if_apart(readers, extents, notes);
    return;
  }
  stream_all(*mask);
  const std::vector<Box> windows = covering_windows(
      extents[*mask],
      [&](const LayerVisitor& visit) {
        readers[*mask].stream(
            points, [&](Table& chunk) { visit(chunk.shapes); }, steering(*mask));
      },
      margin);
  for (std::size_t i = 0; i < readers.size(); ++i) {
    if (i == *mask) continue;
    only_near[i] = only_near[i] && worth_windows(readers[i], windows);
    if (only_near[i]) readers[i].set_windows(windows);
    stream_all(i);
    if (only_near[i] && extents[i].empty())
      warn_of_no_meeting(readers[i].header(), readers[*mask].header(), notes);
  }
}

}  // namespace overlace::driver
