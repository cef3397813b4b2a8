// A cascaded union. Features that follow each other along a Hilbert curve are united eight at a time, then
// those unions, and so on. Each round drops the borders that it buries, so a border is crossed only by what
// is near it in the order, or by an outline. A round moves a border by at most 3.5 pixels, and a layer of n
// features takes log n / log 8 rounds.
#include "overlace/internal/sheets.hpp"
#include "overlay/subdivision.hpp"
#include "sheets/excerpt.hpp"
#include "sheets/threads.hpp"

namespace overlace::detail {
namespace {

// The union of some features of one group, as at most one feature.
struct PartialUnion {
  FeatureIndex group;
  Layer shape;
};

constexpr std::size_t fan_in = 8;

// Where the runs of items that are united next begin, and the end of the last.
template <class GroupOf>
std::vector<std::size_t> starts_of_runs(std::size_t items, std::size_t longest, const GroupOf& group_of) {
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < items; ++i)
    if (i == 0 || i - starts.back() == longest || group_of(i) != group_of(i - 1)) starts.push_back(i);
  starts.push_back(items);
  return starts;
}

Array<FeatureIndex> features_in_order(const FeatureSource& layer, Workers& workers) {
  std::vector<Placement> placements(layer.size);
  workers.for_blocks(layer.size, 1024, [&](std::size_t begin, std::size_t end) {
    Layer one;
    for (std::size_t feature = begin; feature < end; ++feature) {
      one.clear();
      layer.copy(static_cast<FeatureIndex>(feature), one);
      placements[feature].box = one.bounds(0);
      for (std::size_t i = 0; i < one.path_count(0); ++i) placements[feature].add(one.path(0, i));
    }
  });
  return in_hilbert_order(placements, workers);
}

class Cascade {
 public:
  explicit Cascade(const OverlayOptions& options) : options_(options), workers_(options.control) {}

  // Two rounds at once, since the unions of the first alone would be nearly as large as the layer.
  void start(const FeatureSource& layer, std::span<const FeatureIndex> groups,
             std::span<FeatureFlags> flags) {
    const auto group_of = [&](FeatureIndex feature) { return groups.empty() ? 0 : groups[feature]; };
    Array<FeatureIndex> order = features_in_order(layer, workers_);
    std::ranges::stable_sort(order, {}, group_of);
    const auto starts =
        starts_of_runs(order.size(), fan_in * fan_in, [&](std::size_t i) { return group_of(order[i]); });
    unions_.resize(starts.size() - 1);
    std::atomic<std::size_t> done = 0;
    workers_.for_each(unions_.size(), 1, [&](std::size_t run) {
      std::vector<PartialUnion> first;
      for (std::size_t i = starts[run]; i < starts[run + 1]; i += fan_in) {
        const std::span features(order.data() + i, std::min(fan_in, starts[run + 1] - i));
        first.push_back({group_of(features[0]), union_of(layer, features, flags)});
      }
      unions_[run] = merged(first);
      workers_.report_progress(0.9 * static_cast<double>(++done) / static_cast<double>(unions_.size()));
    });
  }

  // False if each group was in one piece already.
  bool next_round() {
    const auto starts =
        starts_of_runs(unions_.size(), fan_in, [&](std::size_t i) { return unions_[i].group; });
    if (starts.size() - 1 == unions_.size()) return false;
    std::vector<PartialUnion> next(starts.size() - 1);
    workers_.for_each(next.size(), 1, [&](std::size_t run) {
      next[run] = merged({unions_.data() + starts[run], starts[run + 1] - starts[run]});
    });
    unions_ = std::move(next);
    return true;
  }

  Layer shapes(std::size_t groups) const {
    Layer all;
    for (const PartialUnion& each : unions_) {
      while (all.size() < each.group) all.add_feature();
      if (each.shape.size() > 0) all.add_feature(each.shape, 0);
    }
    while (all.size() < groups) all.add_feature();
    return all;
  }

 private:
  Overlay unite(const Layer& members, Layer& out) {
    const Control control = control_within(workers_, members.points().size());
    Overlay overlay({&members, 1}, {.groups = {std::vector<FeatureIndex>(members.size(), 0)},
                                    .magnitude = options_.magnitude,
                                    .max_crossings = options_.max_crossings,
                                    .control = control});
    if (const Rows rows = overlay.dissolve(0, control); rows.size() > 0) rows.trace(0, out);
    return overlay;
  }

  // The first round sees each feature as it was given, so it also finds their flags.
  Layer union_of(const FeatureSource& layer, std::span<const FeatureIndex> features,
                 std::span<FeatureFlags> flags) {
    Layer members, shape;
    for (const FeatureIndex feature : features) layer.copy(feature, members);
    const Overlay overlay = unite(members, shape);
    for (std::size_t i = 0; i < features.size(); ++i)
      flags[features[i]].bits = Access::subdivision(overlay).flags.bits[0][i];
    return shape;
  }

  PartialUnion merged(std::span<PartialUnion> members) {
    if (members.size() == 1) return std::move(members[0]);
    Layer together;
    for (PartialUnion& member : members)
      if (const Layer shape = std::move(member.shape); shape.size() > 0) together.add_feature(shape, 0);
    PartialUnion result{members[0].group, {}};
    unite(together, result.shape);
    return result;
  }

  const OverlayOptions& options_;
  Workers workers_;
  std::vector<PartialUnion> unions_;  // by group
};

}  // namespace

Outline outline_of_layer(const FeatureSource& layer, std::size_t number, std::span<const FeatureIndex> groups,
                         const OverlayOptions& options) {
  Outline outline;
  for (FeatureIndex feature = 0; feature < layer.size; ++feature)
    outline.flags.push_back({feature, static_cast<std::uint16_t>(number), 0});
  Cascade cascade(options);
  cascade.start(layer, groups, outline.flags);
  while (cascade.next_round()) {
  }
  outline.shapes = cascade.shapes(groups.empty() ? 1 : std::size_t{std::ranges::max(groups)} + 1);
  return outline;
}

}  // namespace overlace::detail
