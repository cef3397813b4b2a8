// The public buffers: features are read once, buffered at each distance, dissolved, and cut into bands.
// offset_curve.cpp has the argument for the bounds.
#include "overlace/buffer.hpp"

#include "buffer/cascade.hpp"
#include "buffer/chains.hpp"
#include "buffer/ground.hpp"
#include "buffer/jobs.hpp"
#include "buffer/specks.hpp"
#include "kernel/array.hpp"
#include "overlace/internal/bands.hpp"
#include "overlace/internal/progress.hpp"
#include "overlace/overlay.hpp"

namespace overlace {
namespace detail {
namespace {

// Of an offset that does not grow.
MultiPolygon inner_buffer(const OffsetSource& member, const Control& control) {
  if (member.offset.distance == 0) return member.source->polygons;
  MultiPolygon shape = shrunk(member.source->polygons, member.offset, control);
  remove_specks(shape, {&member, 1});
  return shape;
}

bool grows(const OffsetSource& member) { return member.offset.distance > 0 && !member.offset.shrinks; }

// The union of the members' buffers. Sets has_buffer[member] for those that have one.
MultiPolygon dissolved_buffer(std::vector<OffsetSource> members, const std::vector<std::size_t>& sizes,
                              std::span<std::uint8_t> has_buffer, const Control& control) {
  if (members.size() == 1 && !grows(members[0])) {
    MultiPolygon shape = inner_buffer(members[0], control);
    has_buffer[0] |= !shape.empty();
    return shape;
  }
  std::vector<std::vector<Curves>> regions_of(members.size());
  share_jobs(sizes, share_of(control, 0, 0.2), [&](std::size_t i, const Control& own) {
    if (grows(members[i])) {
      add_grown_regions(*members[i].source, members[i].offset, regions_of[i]);
    } else if (MultiPolygon shape = inner_buffer(members[i], own); !shape.empty()) {
      regions_of[i].push_back(curves_of(std::move(shape)));
    }
    has_buffer[i] |= !regions_of[i].empty();
  });
  std::vector<Curves> regions = std::move(regions_of[0]);
  for (std::size_t i = 1; i < members.size(); ++i)
    std::ranges::move(regions_of[i], std::back_inserter(regions));
  const bool all_grow = std::erase_if(members, std::not_fn(grows)) == 0;
  double least = members.empty() ? 0 : members[0].offset.distance;
  for (const OffsetSource& member : members) least = std::min(least, member.offset.distance);
  MultiPolygon shape = unite(std::move(regions), least, share_of(control, 0.2, 1));
  // A part that did not grow may be small enough to lie in a speck.
  if (all_grow) remove_specks(shape, members);
  return shape;
}

// About as many vertices as its buffer has.
std::size_t buffer_size(const Layer& layer, FeatureIndex feature) {
  std::size_t size = 0;
  for (std::size_t i = 0; i < layer.path_count(feature); ++i)
    size += 2 * layer.path(feature, i).points.size() + 32;
  return size;
}

void check_buffer_options(const Layer& layer, const BufferOptions& options) {
  const std::vector<double>& distances = options.distances;
  if (distances.empty() ? options.feature_distances.size() != layer.size()
                        : !options.feature_distances.empty())
    throw std::invalid_argument("a buffer needs either distances, or a distance for each feature");
  for (const double distance : distances) buffer_error(distance, options.style);
  if (std::ranges::adjacent_find(distances, std::greater_equal()) != distances.end())
    throw std::invalid_argument("the distances of bands must ascend");
  if (const std::optional<Globe>& globe = options.globe;
      globe && !(globe->semi_major_axis > 0 && globe->flattening >= 0 && globe->flattening < 0.1 &&
                 std::isfinite(globe->semi_major_axis + globe->west)))
    throw std::invalid_argument("a globe needs a positive axis and a flattening below a tenth");
  if (!options.groups.empty() && options.groups.size() != layer.size())
    throw std::invalid_argument("a dissolved buffer needs a group for each feature");
}

void cut_into_bands(std::vector<MultiPolygon>& buffers, const Control& control) {
  std::vector<Layer> layers(buffers.size());
  for (std::size_t band = 0; band < buffers.size(); ++band)
    layers[buffers.size() - 1 - band].add_feature(std::exchange(buffers[band], {}));
  const Rows rows = Overlay(layers, {.control = control}).select({Operation::update}, {control.threads});
  for (std::size_t row = 0; row < rows.size(); ++row) {
    std::size_t layer = 0;
    while (rows.features(row, layer).empty()) ++layer;
    Layer traced;
    rows.trace(row, traced);
    buffers[buffers.size() - 1 - layer] = traced.polygons(0);
  }
}

class LayerBuffer {
 public:
  LayerBuffer(const Layer& layer, const BufferOptions& options)
      : layer_(layer),
        options_(options),
        order_(layer.size()),
        has_buffer_(layer.size()),
        repaired_(layer.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    if (!options.groups.empty())
      std::ranges::stable_sort(order_, {}, [&](FeatureIndex f) { return group_of(f); });
  }

  Buffers run() {
    std::vector<std::size_t> starts, sizes;
    for (std::size_t i = 0; i < order_.size(); ++i) {
      if (i == 0 || group_of(order_[i]) != group_of(order_[i - 1])) starts.push_back(i), sizes.push_back(0);
      sizes.back() += buffer_size(layer_, order_[i]);
    }
    starts.push_back(order_.size());
    std::vector<std::vector<MultiPolygon>> bands(sizes.size());
    share_jobs(sizes, options_.control, [&](std::size_t group, const Control& control) {
      bands[group] = bands_of(starts[group], starts[group + 1] - starts[group], control);
    });

    Buffers result;
    for (std::size_t group = 0; group < bands.size(); ++group) {
      for (u32 band = 0; band < bands[group].size(); ++band)
        if (MultiPolygon& shape = bands[group][band]; !shape.empty())
          result.rows.push_back({group_of(order_[starts[group]]), band, std::move(shape)});
    }
    for (std::size_t i = 0; i < order_.size(); ++i) {
      if (!has_buffer_[i] && layer_.path_count(order_[i]) > 0) result.vanished.push_back(order_[i]);
      if (repaired_[i]) result.repaired.push_back(order_[i]);
    }
    std::ranges::sort(result.vanished);
    std::ranges::sort(result.repaired);
    return result;
  }

 private:
  FeatureIndex group_of(FeatureIndex feature) const {
    return options_.groups.empty() ? feature : options_.groups[feature];
  }

  // Of the features at these places in the order.
  std::vector<MultiPolygon> bands_of(std::size_t first, std::size_t count, const Control& control) {
    const std::span<const FeatureIndex> features(&order_[first], count);
    std::vector<std::size_t> sizes(count);
    for (std::size_t i = 0; i < count; ++i) sizes[i] = buffer_size(layer_, features[i]);
    std::vector<BufferSource> sources(count);
    share_jobs(sizes, share_of(control, 0, 0.1), [&](std::size_t i, const Control& own) {
      sources[i] = options_.globe ? source_on_globe(layer_, features[i], *options_.globe, own)
                                  : BufferSource(layer_, features[i], own);
      repaired_[first + i] = sources[i].repaired;
    });
    const std::vector<std::size_t> holders = chain_round_lines(features, sources, sizes);

    std::vector<MultiPolygon> buffers(std::max<std::size_t>(1, options_.distances.size()));
    const double share = (buffers.size() > 1 ? 0.7 : 0.9) / double(buffers.size());
    for (std::size_t band = 0; band < buffers.size(); ++band) {
      const double done = 0.1 + share * double(band);
      buffers[band] = buffer_at(band, first, sources, sizes, share_of(control, done, done + share));
    }
    for (std::size_t i = 0; i < holders.size(); ++i)
      has_buffer_[first + i] |= has_buffer_[first + holders[i]];
    if (buffers.size() > 1) cut_into_bands(buffers, share_of(control, 0.8, 1));
    return buffers;
  }

  // Returns what chain_lines() does, or nothing if the lines stay as they are.
  std::vector<std::size_t> chain_round_lines(std::span<const FeatureIndex> features,
                                             std::vector<BufferSource>& sources,
                                             std::vector<std::size_t>& sizes) const {
    const BufferStyle& style = options_.style;
    if (features.size() == 1 || style.cap != CapStyle::round || style.join != JoinStyle::round ||
        style.side != BufferSide::both)
      return {};
    std::vector<double> distances(features.size());
    for (std::size_t i = 0; options_.distances.empty() && i < features.size(); ++i)
      distances[i] = options_.feature_distances[features[i]];
    if (!std::ranges::all_of(distances, [](double it) { return std::isfinite(it); })) return {};
    std::vector<std::size_t> holders = chain_lines(sources, distances);
    for (std::size_t i = 0; i < sources.size(); ++i)
      if (sources[i].polygons.empty())
        sizes[i] = 2 * vertex_count(sources[i].lines) + 32 * sources[i].lines.size();
    return holders;
  }

  MultiPolygon buffer_at(std::size_t band, std::size_t first, const std::vector<BufferSource>& sources,
                         const std::vector<std::size_t>& sizes, const Control& control) {
    const std::span<std::uint8_t> has_buffer(&has_buffer_[first], sources.size());
    std::vector<OffsetSource> in_plane;
    std::vector<GroundMember> on_ground;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const double distance = options_.distances.empty() ? options_.feature_distances[order_[first + i]]
                                                         : options_.distances[band];
      if (options_.globe) {
        on_ground.push_back({&sources[i], distance});
      } else {
        in_plane.push_back({&sources[i], Offset(distance, options_.style, sources[i].magnitude)});
      }
    }
    return options_.globe ? ground_buffer(on_ground, options_.style, *options_.globe, has_buffer, control)
                          : dissolved_buffer(std::move(in_plane), sizes, has_buffer, control);
  }

  const Layer& layer_;
  const BufferOptions& options_;
  std::vector<FeatureIndex> order_;                  // the features, group after group
  std::vector<std::uint8_t> has_buffer_, repaired_;  // by place in the order
};

}  // namespace

void cut_each_into_bands(std::span<std::vector<MultiPolygon>> sources, const Control& control) {
  std::vector<std::size_t> sizes(sources.size(), 32);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    for (const MultiPolygon& shape : sources[i])
      for (const Polygon& polygon : shape) sizes[i] += polygon.shell.size() + vertex_count(polygon.holes);
  }
  share_jobs(sizes, control, [&](std::size_t i, const Control& own) { cut_into_bands(sources[i], own); });
}

}  // namespace detail

MultiPolygon buffer(const MultiPolygon& polygons, double distance, const BufferStyle& style) {
  Layer layer;
  return buffer(layer, layer.add_feature(polygons), distance, style);
}

MultiPolygon buffer(const Layer& layer, FeatureIndex feature, double distance, const BufferStyle& style) {
  const detail::BufferSource source(layer, feature, {});
  std::uint8_t has_buffer = 0;
  return detail::dissolved_buffer({{&source, {distance, style, source.magnitude}}}, {1}, {&has_buffer, 1},
                                  {});
}

Buffers buffer(const Layer& layer, const BufferOptions& options) {
  detail::check_buffer_options(layer, options);
  Buffers result = detail::LayerBuffer(layer, options).run();
  report_progress(options.control, 1);
  return result;
}

}  // namespace overlace
