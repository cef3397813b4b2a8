#include "overlay/heights.hpp"

#include <cmath>
#include <tuple>

namespace overlace::detail {
namespace {

// Interpolates by length between known values, around the seam if the path is closed. False if none is known.
bool bridge_unknown(const Noded& noded, std::span<const u32> vertices, std::span<double> values) {
  const auto known = [](double value) { return !std::isnan(value); };
  if (std::ranges::all_of(values, known)) return true;
  if (std::ranges::none_of(values, known)) return false;
  const std::size_t count = values.size();
  Array<double> along(count, 0);
  for (std::size_t i = 1; i < count; ++i) {
    const Point a = noded.positions[vertices[i - 1]], b = noded.positions[vertices[i]];
    along[i] = along[i - 1] + std::hypot(b.x - a.x, b.y - a.y);
  }
  std::size_t first = 0, last = count - 1;
  while (!known(values[first])) ++first;
  while (!known(values[last])) --last;
  const double across_seam = along[first] + (along[count - 1] - along[last]);
  const bool closed = vertices.front() == vertices.back() && across_seam > 0;
  const double at_seam = closed ? std::lerp(values[first], values[last], along[first] / across_seam) : 0;
  if (first > 0) values[0] = closed ? at_seam : values[first];
  if (last < count - 1) values[count - 1] = closed ? at_seam : values[last];
  for (std::size_t from = 0, to = 1; to < count; ++to) {
    if (!known(values[to])) continue;
    for (std::size_t i = from + 1; i < to; ++i)
      values[i] = std::lerp(values[from], values[to], (along[i] - along[from]) / (along[to] - along[from]));
    from = to;
  }
  return true;
}

}  // namespace

Heights::Heights(const Noded& noded, std::span<const LayerSize> layers) {
  const Paths& paths = noded.paths;
  if (!paths.measures.present()) return;
  occurrences_ = Lists<Occurrence>(noded.positions.size(), [&](const auto& add) {
    for (u32 path = 0; path < paths.size(); ++path)
      for (u32 offset = paths.starts[path]; offset < paths.starts[path + 1]; ++offset)
        add(noded.vertices[offset], {offset, path});
  });
  const auto find_ranges = [&](const Array<double>& values, std::vector<Array<Range>>& ranges) {
    if (values.empty()) return;
    for (const LayerSize& layer : layers) ranges.emplace_back(layer.keys, Range{std::nan(""), std::nan("")});
    for (const auto [offset, path] : occurrences_.items) {
      Range& range = ranges[paths.info[path].layer][paths.info[path].key];
      range = {std::fmin(range.low, values[offset]), std::fmax(range.high, values[offset])};
    }
  };
  find_ranges(paths.measures.z, z_ranges_);
  find_ranges(paths.measures.m, m_ranges_);
}

double Heights::value_at(const Noded& noded, Column column, Key key, u32 vertex) const {
  const Measures& measures = noded.paths.measures;
  std::tuple<int, bool, int, double> best{2, true, 0, std::nan("")};
  for (const auto [offset, path] : occurrences_[vertex]) {
    const double value = (measures.*column)[offset];
    if (std::isnan(value)) continue;
    const PathInfo& info = noded.paths.info[path];
    const bool own = std::ranges::binary_search(features_in(key, info.layer), info.key);
    best = std::min(best, std::tuple(own ? 0 : 1, !measures.given[offset], int{info.layer}, value));
  }
  return std::get<3>(best);
}

void Heights::complete(const Noded& noded, Column column, Key key, std::span<const u32> vertices,
                       std::span<double> values) const {
  for (std::size_t i = 0; i < values.size(); ++i)
    if (std::isnan(values[i])) values[i] = value_at(noded, column, key, vertices[i]);
  if (bridge_unknown(noded, vertices, values)) return;
  const std::vector<Array<Range>>& ranges = column == &Measures::z ? z_ranges_ : m_ranges_;
  for (std::size_t layer = 0; layer < ranges.size(); ++layer) {
    Range all{std::nan(""), std::nan("")};
    for (const FeatureIndex feature : features_in(key, layer))
      all = {std::fmin(all.low, ranges[layer][feature].low),
             std::fmax(all.high, ranges[layer][feature].high)};
    if (std::isnan(all.low)) continue;
    std::ranges::fill(values, all.low / 2 + all.high / 2);
    return;
  }
}

}  // namespace overlace::detail
