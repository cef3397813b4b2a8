#include "tracing/ordinate_lookup.hpp"

#include <cmath>
#include <numeric>
#include <tuple>

#include "kernel/sorted_items.hpp"

namespace overlace::detail {

void fill_unknown(std::span<const Point> points, std::span<double> values, double fallback) {
  const auto known = [](double value) { return !std::isnan(value); };
  if (std::ranges::all_of(values, known)) return;
  if (std::ranges::none_of(values, known)) return std::fill(values.begin(), values.end(), fallback);
  const std::size_t count = values.size();
  Array<double> along(count, 0);
  for (std::size_t i = 1; i < count; ++i) {
    const Point a = points[i - 1], b = points[i];
    along[i] = along[i - 1] + std::hypot(b.x - a.x, b.y - a.y);
  }
  std::size_t first = 0, last = count - 1;
  while (!known(values[first])) ++first;
  while (!known(values[last])) --last;
  const double across_seam = along[first] + (along[count - 1] - along[last]);
  const bool closed = points.front() == points.back() && across_seam > 0;
  const double at_seam = closed ? std::lerp(values[first], values[last], along[first] / across_seam) : 0;
  if (first > 0) values[0] = closed ? at_seam : values[first];
  if (last < count - 1) values[count - 1] = closed ? at_seam : values[last];
  for (std::size_t from = 0, to = 1; to < count; ++to) {
    if (!known(values[to])) continue;
    for (std::size_t i = from + 1; i < to; ++i)
      values[i] = std::lerp(values[from], values[to], (along[i] - along[from]) / (along[to] - along[from]));
    from = to;
  }
}

void OrdinateRange::add(const OrdinateRange& other) {
  for (std::size_t column = 0; column < 2; ++column) {
    low[column] = std::fmin(low[column], other.low[column]);
    high[column] = std::fmax(high[column], other.high[column]);
  }
}

void OrdinateRange::add(const Path& path) {
  for (std::size_t i = 0; i < std::max(path.z.size(), path.m.size()); ++i) {
    const Ordinates values = {path.z.empty() ? std::nan("") : path.z[i],
                              path.m.empty() ? std::nan("") : path.m[i]};
    add(OrdinateRange{values, values});
  }
}

void OrdinateRange::add(const Layer& layer, FeatureIndex feature) {
  for (std::size_t i = 0; i < layer.path_count(feature); ++i) add(layer.path(feature, i));
}

OrdinateLookup::OrdinateLookup(const Noded& noded) {
  const Paths& paths = noded.paths;
  if (!paths.ordinates.present()) return;
  Array<u32> order(paths.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](u32 path) { return std::pair(paths.info[path].layer, paths.info[path].key); });
  occurrences_ = Lists<Occurrence>(noded.positions.size(), [&](const auto& add) {
    for (const u32 path : order)
      for (u32 offset = paths.starts[path]; offset < paths.starts[path + 1]; ++offset)
        add(noded.vertices[offset], {offset, path});
  });
}

// Either the row's features or the paths at the vertex may be very many, so the shorter list is walked and
// the longer one is searched.
template <class Visit>
void OrdinateLookup::for_sources(const Paths& paths, Key key, u32 vertex, const Visit& visit) const {
  const std::span<const Occurrence> all = occurrences_[vertex];
  const auto owner = [&](Occurrence each) {
    return std::pair<std::size_t, FeatureIndex>(paths.info[each.path].layer, paths.info[each.path].key);
  };
  std::size_t features = 0;
  for (std::size_t layer = 0; layer < ranges.size(); ++layer) features += key[layer + features];
  if (features == 0 || all.size() <= features) {
    for (const Occurrence each : all)
      if (features == 0 || is_source(paths.info[each.path], key)) visit(each);
    return;
  }
  for (std::size_t layer = 0; layer < ranges.size(); ++layer, key = key.subspan(1 + key[0])) {
    for (const FeatureIndex feature : features_in(key, 0))
      std::ranges::for_each(items_with(all, std::pair(layer, feature), owner), visit);
  }
}

Ordinates OrdinateLookup::at(const Noded& noded, Key key, u32 vertex, u32 offset) const {
  const OrdinateColumns& ordinates = noded.paths.ordinates;
  const auto value_in = [&](const Array<double>& column) {
    if (column.empty()) return std::nan("");
    if (offset != no<> && !std::isnan(column[offset])) return column[offset];
    std::tuple<int, int, double> best{2, 0, std::nan("")};
    for_sources(noded.paths, key, vertex, [&](Occurrence other) {
      if (std::isnan(column[other.offset])) return;
      const int interpolated = !ordinates.given[other.offset], layer = noded.paths.info[other.path].layer;
      best = std::min(best, std::tuple(interpolated, layer, column[other.offset]));
    });
    return std::get<2>(best);
  };
  return {value_in(ordinates.z), value_in(ordinates.m)};
}

Ordinates OrdinateLookup::fallback(Key key) const {
  Ordinates middle = unknown_ordinates;
  for (std::size_t layer = 0; layer < ranges.size(); ++layer) {
    if (ranges[layer].empty()) continue;
    OrdinateRange all;
    for (const FeatureIndex feature : features_in(key, layer)) all.add(ranges[layer][feature]);
    for (std::size_t column = 0; column < 2; ++column)
      if (std::isnan(middle[column])) middle[column] = all.low[column] / 2 + all.high[column] / 2;
  }
  return middle;
}

}  // namespace overlace::detail
