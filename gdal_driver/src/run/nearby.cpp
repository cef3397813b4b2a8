#include "run/nearby.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "layers/fields.hpp"
#include "run/progress.hpp"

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

// Boxes that together cover the layer: one, or several where its parts lie far apart.
std::vector<Box> covering_windows(const Layer& layer, double margin) {
  constexpr int side = 8;
  Box whole;
  for (const Point point : layer.points()) whole.add(point);
  if (whole.empty()) return {};
  const auto cell = [](double value, double low, double high) {
    return high > low
               ? std::min(side - 1, static_cast<int>((value / 2 - low / 2) / (high / 2 - low / 2) * side))
               : 0;
  };
  std::vector<Box> windows(side * side);
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      const std::span<const Point> points = layer.path(feature, i).points;
      const int column = cell(points[0].x, whole.min.x, whole.max.x),
                row = cell(points[0].y, whole.min.y, whole.max.y);
      for (const Point point : points) windows[row * side + column].add(point);
    }
  }
  std::erase_if(windows, [](const Box& box) { return box.empty(); });
  if (share_within(whole, windows) > 0.25) windows = {whole};
  // Rounding can make features touch that lie a hair apart.
  margin += 0x1p-40 * std::max({-whole.min.x, -whole.min.y, whole.max.x, whole.max.y});
  for (Box& box : windows)
    box = {{box.min.x - margin, box.min.y - margin}, {box.max.x + margin, box.max.y + margin}};
  return windows;
}

Source read_windows(Reader& reader, std::span<const Box> windows, const Control& control) {
  reader.set_window(windows[0]);
  Source all = reader.read(part_of(control, 0, 1.0 / windows.size()));
  if (windows.size() == 1) return all;
  std::unordered_set<GIntBig> seen(all.ids.begin(), all.ids.end());
  for (std::size_t i = 1; i < windows.size(); ++i) {
    reader.set_window(windows[i]);
    const Source more = reader.read(part_of(control, double(i) / windows.size(), (i + 1.0) / windows.size()));
    for (FeatureIndex feature = 0; feature < more.ids.size(); ++feature) {
      if (!seen.insert(more.ids[feature]).second) continue;
      all.ids.push_back(more.ids[feature]);
      all.shapes.add_feature(more.shapes, feature);
      for (std::size_t field = 0; field < more.fields.size(); ++field) {
        all.values.cells.push_back(
            copy_cell(more.fields[field].type, more.value(feature, field), all.values));
      }
    }
  }
  return all;
}

}  // namespace

std::vector<Source> read_nearby(std::span<Reader> readers, std::vector<bool>& only_near, double margin,
                                Notes& notes, const Control& control) {
  // A small layer is read whole, so that the summary accounts for all of it.
  for (std::size_t i = 0; i < readers.size(); ++i) {
    only_near[i] = only_near[i] && readers[i].has_spatial_index() && readers[i].count().value_or(100) >= 100;
  }
  const std::optional<std::size_t> mask = likely_mask(readers, only_near);
  if (!mask) {
    only_near.assign(readers.size(), false);
    return read_all(readers, control);
  }
  only_near[*mask] = false;
  std::vector<Source> sources(readers.size());
  auto next_part = [&, done = 0.0]() mutable {
    done += 1;
    return part_of(control, (done - 1) / readers.size(), done / readers.size());
  };
  sources[*mask] = readers[*mask].read(next_part());
  const std::vector<Box> windows = covering_windows(sources[*mask].shapes, margin);
  for (std::size_t i = 0; i < readers.size(); ++i) {
    if (i == *mask) continue;
    Reader& reader = readers[i];
    only_near[i] = only_near[i] && !windows.empty() && share_within(reader.extent(), windows) < 0.5;
    sources[i] = only_near[i] ? read_windows(reader, windows, next_part()) : reader.read(next_part());
    if (only_near[i] && sources[i].ids.empty()) {
      notes.warn(
          fmt::format("{} and {} do not meet; are their CRSs right?", sources[i].name, sources[*mask].name));
    }
  }
  check_wild_coordinates(sources, readers[0]);
  return sources;
}

}  // namespace overlace::driver
